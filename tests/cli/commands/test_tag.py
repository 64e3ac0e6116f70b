import os
import shutil
import unicodedata
from pathlib import Path

import pylangacq
import pytest

import clanmor

CLEAN = (
    "@UTF8\n@Begin\n@Languages:\teng\n@Participants:\tCHI Target_Child\n"
    "@ID:\teng|x|CHI|||||Target_Child|||\n"
    "*CHI:\tit's Zoë's ball .\n*CHI:\twe want the\n\tcafé cookie .\n@End\n"
)
AS_PEOPLE_SAVE_IT = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "no final line end": lambda text: text.removesuffix("\n@End\n").encode(),
    "spaces after the colon": lambda text: text.replace(":\t", ":   ").encode(),
    "nothing after the colon": lambda text: text.replace(":\t", ":").encode(),
    "no-break spaces": lambda text: text.replace(":\t", ":\xa0").replace(" ", "\xa0").encode(),
    "case": lambda text: text.replace("*CHI", "*chi").replace("eng", "ENG").encode(),
    "empty lines": lambda text: text.replace("\n", " \n\n").encode(),
    "zero-width": lambda text: text.replace("ball", "ba\u200bll\ufeff").encode(),
    "curly apostrophes": lambda text: text.replace("'", "’").encode(),
    "decomposed accents": lambda text: unicodedata.normalize("NFD", text).encode(),
    "attached stop, bullet": lambda text: text.replace(" .", ". \x151_2\x15").encode(),
    "title": lambda text: ("My study\n\n" + text).encode(),
}


@pytest.fixture
def tag(run, trained_min):
    return lambda *arguments, **options: run("tag", "--grammar", trained_min, *arguments, **options)


def tiers(path, encoding=None):
    return [(u.tier("%mor"), u.tier("%gra")) for u in clanmor.read(path, encoding).utterances]


@pytest.mark.parametrize("form", AS_PEOPLE_SAVE_IT)
def test_files_as_people_save_them_get_the_clean_files_tiers(tag, form):
    data = AS_PEOPLE_SAVE_IT[form](CLEAN)
    Path("clean.cha").write_bytes(CLEAN.encode())
    Path("été 1.CHA").write_bytes(data)
    assert tag(".").status == 0
    assert tiers("été 1.CHA") == tiers("clean.cha")
    assert "n:prop|Zoë~" in tiers("clean.cha")[0][0]
    transcript = clanmor.read("été 1.CHA")
    for utterance in transcript.utterances:
        utterance.put_analysis(None, None)
    assert transcript.to_bytes() == data


def test_a_legacy_encoding_is_kept(tag):
    Path("a.cha").write_bytes(CLEAN.encode("mac-roman"))
    assert "--encoding" in tag("a.cha").err
    assert tag("a.cha", "--encoding", "mac-roman").status == 0
    assert "?|café" in tiers("a.cha", "mac-roman")[1][0]


def test_sentence_capitals_draw_one_notice_and_can_be_folded(tag):
    text = "*CHI:\tThe dog ate .\n*CHI:\tWe see Cookie .\n*CHI:\tCookie ate .\n*CHI:\tI ate .\n"
    for name in ("a.cha", "b.cha"):
        Path(name).write_text(text, "utf-8")
    assert tag(".").err.count("--fold-capitals") == 1
    assert tiers("a.cha")[0][0].startswith("n:prop|The")
    assert "--fold-capitals" not in tag(".", "--fold-capitals").err
    first = [mor.split()[0] for mor, _ in tiers("a.cha")]
    assert first == ["det|the", "pro|we", "n:prop|Cookie", "pro|I"]


def test_a_folder_keeps_its_shape_under_out(tag):
    Path("in/sub").mkdir(parents=True)
    Path("in/sub/a.cha").write_bytes(CLEAN.encode())
    assert tag("in", "--out", "out").status == 0
    assert tiers("out/sub/a.cha")[0][1]
    assert Path("in/sub/a.cha").read_bytes() == CLEAN.encode()


def test_standard_input_and_text(tag):
    expected = "%mor:\tpro|we v|walk .\n%gra:\t1|2|SUBJ 2|0|ROOT 3|2|PUNCT\n"
    assert tag("-", stdin="*CHI:\twe walk .\n").out == "*CHI:\twe walk .\n" + expected
    assert tag("--text", "we walk .").out == expected
    assert tag("--text", "we ] walk .").status == 1
    assert tag().status == tag("a.cha", "--text", "a").status == 2


def test_keep_mor_parses_a_corrected_tier(tag):
    Path("a.cha").write_text("*CHI:\twe run .\n%mor:\tpro|we v|run .\n%gra:\told\n", "utf-8")
    assert tag("a.cha", "--keep-mor").status == 0
    assert tiers("a.cha") == [("pro|we v|run .", "1|2|SUBJ 2|0|ROOT 3|2|PUNCT")]


def test_native_models_that_shadow_a_newer_classic_one_are_pointed_out(run, trained_min):
    shutil.copytree(trained_min, "classic")
    assert run("train", "classic/gold.cha", "--grammar", "classic", "--out", "both").status == 0
    assert "is newer" not in run("tag", "--grammar", "both", "--text", "we walk .").err
    later = Path("both/tagger.npz").stat().st_mtime + 60
    os.utime("both/post.db", (later, later))
    assert "post.db: is newer" in run("tag", "--grammar", "both", "--text", "we walk .").err


@pytest.mark.parametrize("scheme", [[], ["--ud"]])
def test_pylangacq_reads_the_result_with_words_and_items_aligned(run, scheme):
    lines = ["goggy [: dog] ran .", "lemme [: let me] see .", "my [/] my cup .", "he's big ."]
    head = CLEAN[: CLEAN.index("*")]
    Path("a.cha").write_text(
        head + "".join(f"*CHI:\t{line}\n" for line in lines) + "@End\n", "utf-8"
    )
    assert run("tag", "a.cha", *scheme).status == 0
    tokens = [t for t in pylangacq.read_chat("a.cha").tokens() if t.word not in (".", "")]
    assert [token.word for token in tokens] == [
        "dog",
        "ran",
        "let",
        "me",
        "see",
        "my",
        "cup",
        "he's",
        "big",
    ]
    stems = [token.mor.replace("&", "-").split("-")[0] for token in tokens]
    assert stems == ["dog", "run", "let", "I" if scheme else "me", "see", "my", "cup", "he", "big"]
    assert all(token.gra for token in tokens)
