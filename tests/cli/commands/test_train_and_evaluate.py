import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from clanmor.cli import entry
from clanmor.training import train
from clanmor.training.output import CHECKSUMS
from clanmor.training.tagger import trainer as tagger
from clanmor.training.tagger.templates import schedule_for

HEAD = "@UTF8\n@Begin\n@Languages:\teng\n@Participants:\tMOT Mother\n"
PREPOST = "@UTF8\r\n# Rules\r\ndet|* n|*^v|* => det|* v|*\r\nadj|* n|*^v|* => adj|* n|*\r\n"
POSTMORTEM = "@UTF8\ndet|* n|* \\\n\t=> det|* adj|*\nco|yes => co:yes|yes\nn|zebra => n|horse\n"
FAULTY = {
    "main line has 3 words": "*MOT:\twe walk .\n%trn:\tpro|we .\n%grt:\t1|0|ROOT 2|1|PUNCT\n",
    "%grt has 1 items": "*MOT:\tno .\n%trn:\tco|no .\n%grt:\t1|0|INCROOT\n",
    "has no root": "*MOT:\tno .\n%trn:\tco|no .\n%grt:\t1|0|COM 2|1|PUNCT\n",
    "has 2 roots": "*MOT:\tno no .\n%trn:\tco|no co|no .\n%grt:\t1|0|ROOT 2|0|ROOT 3|1|PUNCT\n",
    "in a circle": "*MOT:\tno no .\n%trn:\tco|no co|no .\n%grt:\t1|0|ROOT 2|3|COM 3|2|PUNCT\n",
    "PUNCT on": "*MOT:\tno no .\n%trn:\tco|no co|no .\n%grt:\t1|0|ROOT 2|1|PUNCT 3|1|PUNCT\n",
}
UNUSUAL = (
    "*MOT:\tthe zorp walks .\n%trn:\tdet|the n|zorp v|walk-3S .\n"
    "%grt:\t1|2|DET 2|3|SUBJ-X 3|0|ROOT 4|3|PUNCT\n"
    "*MOT:\tshe is big .\n%trn:\tpro|she cop|be&3S adj|big .\n"
    "*MOT:\tKim's ball .\n%trn:\tadj|Kim&dn-POSS n|ball .\n%grt:\t1|2|MOD 2|2|ROOT 3|2|PUNCT\n"
)


@pytest.fixture(scope="module", autouse=True)
def quick_toy_training():
    """Toy gold gets the quicker schedule, that of large sets."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(tagger, "schedule_for", lambda n: schedule_for(n if n > 1000 else 10**6))
        yield


@pytest.fixture(scope="module")
def ruled(min_grammar, tmp_path_factory):
    """The min grammar with context rules, of which some do harm."""
    folder = tmp_path_factory.mktemp("ruled") / "min"
    shutil.copytree(min_grammar, folder)
    (folder / "prepost.cut").write_bytes(PREPOST.encode("utf-16"))
    (folder / "postmortem.cut").write_bytes(POSTMORTEM.encode())
    return folder


@pytest.fixture(scope="module")
def trained(ruled, private_user_folders):
    target = ruled.with_name("trained")
    assert entry.run(["train", f"{ruled}/gold.cha", f"--grammar={ruled}", f"--out={target}"]) == 0
    return target


def write_gold(*utterances, name="gold.cha", head=HEAD):
    Path(name).parent.mkdir(exist_ok=True)
    Path(name).write_text(f"{head}{''.join(utterances)}@End\n", encoding="utf-8")
    return name


def contents(folder):
    return {p.relative_to(folder): p.read_bytes() for p in folder.rglob("*") if p.is_file()}


def test_the_new_grammar_tags_and_parses(run, trained):
    assert run("tag", "--grammar", trained, "--text", "we drink the drink .").out == (
        "%mor:\tpro|we v|drink det|the n|drink .\n"
        "%gra:\t1|2|SUBJ 2|0|ROOT 3|4|DET 4|2|OBJ 5|2|PUNCT\n"
    )


def test_only_harmful_rules_are_commented_out(ruled, trained):
    before, after = contents(ruled), contents(trained)
    changed = {path.name for path in after if after[path] != before.get(path)}
    assert changed - {CHECKSUMS} == {"tagger.npz", "parser.npz", "prepost.cut", "postmortem.cut"}
    prepost = after[Path("prepost.cut")].decode("utf-16").split("\r\n")
    assert [line.startswith("# Off") for line in prepost] == [False, False, True, False, False]
    postmortem = after[Path("postmortem.cut")].decode().splitlines()
    assert [line.startswith("#") for line in postmortem] == [False, True, True, True, False]
    assert postmortem[3] == "# Off (fixes 0, breaks 1): co|yes => co:yes|yes"


def test_training_is_repeatable_and_says_what_it_did(run, ruled, trained):
    status, out, err = run("train", ruled / "gold.cha", "--grammar", ruled, "--out", "a/again")
    assert status == 0
    assert contents(Path("a/again")) == contents(trained)
    for part in ("prepost.cut:2", "postmortem.cut:3", "Held-out", "(LAS)", "14 trees"):
        assert part in out
    assert "Training the parser" in err


def test_faulty_gold_is_reported_and_skipped(run, min_grammar):
    gold = write_gold(*FAULTY.values(), UNUSUAL)
    status, out, err = run("train", gold, "--grammar", min_grammar, "--out", "new")
    assert status == 0
    reports = {line.split(":")[1]: line for line in err.splitlines() if line.startswith(gold)}
    for number, cause in enumerate(FAULTY):
        assert cause in reports[str(4 + 3 * number)]
    assert "tagger on 8 utterances" in out and "parser on 3 trees" in out
    assert "adj|Kim&dn-POSS (1)" in out


def test_without_trees_the_grammar_keeps_its_parser(run, trained_min):
    gold = write_gold("*MOT:\twe walk .\n%trn:\tpro|we v|walk .\n")
    status, out, _ = run("train", gold, "--grammar", trained_min, "--out", "new")
    assert status == 0 and "keeps the grammar's megrasp.mod" in out
    assert [path.name for path in Path("new").glob("*.npz")] == ["tagger.npz"]
    assert "2|0|ROOT" in run("tag", "--grammar", "new", "--text", "we walk .").out


@pytest.mark.parametrize("command", [("train", "--out", "new"), ("evaluate",)])
def test_a_transcript_without_gold_is_refused(run, min_grammar, command):
    status, _, err = run(*command, write_gold("*MOT:\twe walk .\n"), "--grammar", min_grammar)
    assert status == 1 and "%trn" in err
    assert [path.name for path in Path().iterdir()] == ["gold.cha"]


def test_unreadable_files_stop_training_but_not_evaluation(run, trained):
    Path("binary.cha").write_bytes(b"%PDF-")
    files = (trained / "gold.cha", "missing.cha", "binary.cha", "--grammar", trained)
    status, out, err = run("evaluate", *files)
    assert status == 1 and "(pos)" in out and "missing.cha" in err and "binary.cha" in err
    assert run("train", *files, "--out", "new").status == 1
    assert not Path("new").exists()


def test_an_existing_folder_is_left_alone(run, ruled):
    before = contents(ruled)
    status, _, err = run("train", ruled / "gold.cha", "--grammar", ruled, "--out", ruled)
    assert status == 1 and "exists already" in err
    assert contents(ruled) == before


def test_training_again_replaces_the_models_and_can_be_undone(run, trained):
    shutil.copytree(trained, "mine")
    Path("mine/lex/extra.cut").write_text("zorp {[scat n]}\n", encoding="utf-8")
    before = contents(Path("mine"))
    gold = write_gold("*MOT:\twe walk .\n%trn:\tpro|we v|walk .\n")
    assert run("train", gold, "--grammar", trained, "--out", "mine").status == 0
    after = contents(Path("mine"))
    assert {p.name for p in before if before[p] != after.get(p)} == {"tagger.npz", CHECKSUMS}
    assert run("undo", "mine/tagger.npz").status == 0
    assert Path("mine/tagger.npz").read_bytes() == before[Path("tagger.npz")]


def test_training_again_never_replaces_an_edited_file(run, trained):
    shutil.copytree(trained, "mine")
    with Path("mine/lex/nouns.cut").open("a", encoding="utf-8") as lexicon:
        lexicon.write("zorp {[scat n]}\n")
    gold = write_gold("*MOT:\twe walk .\n%trn:\tpro|we v|walk .\n")
    for grammar, status in ((trained, 1), ("mine", 0), (trained, 1)):
        result = run("train", gold, "--grammar", grammar, "--out", "mine")
        assert (result.status, "nouns.cut: this file has been changed" in result.err) == (
            status,
            status,
        )
        assert "zorp" in Path("mine/lex/nouns.cut").read_text("utf-8")


@pytest.mark.parametrize(
    ("main", "trn", "grt"),
    [
        ("no , we walk .", "co|no pro|we v|walk .", "1|3|COM 2|3|SUBJ 3|0|ROOT 4|3|PUNCT"),
        ("“we” walk .", "bq|bq pro|we eq|eq v|walk .", "1|2|LP 2|4|SUBJ 3|2|LP 4|0|ROOT 5|4|PUNCT"),
        ("we 0do walk .", "pro|we 0aux|do v|walk .", "1|3|SUBJ 2|3|AUX 3|0|ROOT 4|3|PUNCT"),
        ("xxx we walk .", "unk|xxx pro|we v|walk .", "1|3|JCT 2|3|SUBJ 3|0|ROOT 4|3|PUNCT"),
    ],
)
def test_gold_that_check_passes_is_scored_and_trained_on(run, trained, main, trn, grt):
    gold = write_gold(f"*MOT:\t{main}\n%trn:\t{trn}\n%grt:\t{grt}\n")
    assert run("check", gold).status == 0
    figures = json.loads(run("evaluate", gold, "--grammar", trained, "--json").out)
    assert (figures["pos"], figures["misaligned"], figures["uas"]) == (100, 0, 100)
    status, out, err = run("train", gold, "--grammar", trained, "--out", "new")
    assert (status, "skipped" in err) == (0, False)
    assert "tagger on 1 utterance" in out


def test_words_added_in_the_working_folder_count_as_they_do_for_mor(run, trained):
    gold = write_gold("*MOT:\tthe zorp .\n%trn:\tdet|the n|zorp .\n")
    Path("0add-to-mor-lex.cut").write_text("zorp {[scat n]}\n", encoding="utf-8")
    assert json.loads(run("evaluate", gold, "--grammar", trained, "--json").out)["pos"] == 100
    assert "does not offer" not in run("train", gold, "--grammar", trained, "--out", "new").out


def test_a_relation_is_right_only_with_its_head(run, trained):
    trn = "%trn:\tpro|we v|drink det|the n|drink .\n"
    grt = "%grt:\t1|2|OBJ 2|0|ROOT 3|2|DET 4|2|OBJ 5|2|PUNCT\n"
    gold = write_gold(f"*MOT:\twe drink the drink .\n{trn}{grt}")
    figures = json.loads(run("evaluate", gold, "--grammar", trained, "--json").out)
    assert [tuple(row.values()) for row in figures["relations"]] == [
        ("OBJ", 2, 1, 100, 50),
        ("DET", 1, 1, 0, 0),
        ("ROOT", 1, 1, 100, 100),
        ("SUBJ", 0, 1, 0, None),
    ]
    assert figures["relation_confusions"] == [{"gold": "OBJ", "given": "SUBJ", "count": 1}]


def test_an_interrupted_run_leaves_nothing(run, ruled, monkeypatch):
    def interrupt(*_, **__):
        raise KeyboardInterrupt

    monkeypatch.setattr(train, "train_parser", interrupt)
    assert run("train", ruled / "gold.cha", "--grammar", ruled, "--out", "new").status == 130
    assert not list(Path().iterdir())


def test_gold_in_a_language_with_no_grammar_is_not_taken_for_english(run):
    status, _, err = run("evaluate", write_gold(UNUSUAL, head=HEAD.replace("eng", "fin")))
    assert status == 1 and '"fin"' in err


def test_evaluation_names_confusions_and_the_effect_of_each_rule(run, trained):
    shutil.copytree(trained, "g")
    Path("g/postmortem.cut").write_text(
        "v|walk => n|walk\n$b n|walk => $b v|walk\nco|no => neg|no\n", encoding="utf-8"
    )
    Path("g/prepost.cut").write_text("n|*^v|* => v|*\n", encoding="utf-8")
    gold = write_gold(
        "*MOT:\twe walk .\n%trn:\tpro|we v|walk .\n" * 2, "*MOT:\tno .\n%trn:\tneg|no .\n"
    )
    figures = json.loads(run("evaluate", gold, "--grammar", "g", "--json").out)
    assert (figures["words"], figures["pos"], figures["lemma"], figures["las"]) == (
        5,
        60,
        100,
        None,
    )
    assert figures["category_confusions"] == [
        {"gold": "v", "given": "n", "count": 2, "examples": ["v|walk"]}
    ]
    rates = {row["label"]: (row["precision"], row["recall"]) for row in figures["categories"]}
    assert rates == {"pro": (100, 100), "neg": (100, 100), "v": (None, 0), "n": (0, None)}
    effects = [(rule["line"], rule["fixes"], rule["breaks"]) for rule in figures["rules"]]
    assert effects == [(1, 0, 0), (1, 0, 2), (2, 0, 0), (3, 1, 0)]
    shown = " ".join(run("evaluate", gold, "--grammar", "g").out.split())
    for part in ("postmortem.cut:1 0 2 v|walk => n|walk", "2 context rules made no", "(pos) 60.00"):
        assert part in shown


def assert_agrees_with_the_scorer(run, score, gold, *grammar):
    figures = json.loads(run("evaluate", gold, *grammar, "--json").out)
    score.copy(gold, "tagged", gold_as_mor=False)
    assert run("tag", "tagged", "--jobs", 1, *grammar).status == 0
    wanted = score.accuracy(gold, "tagged")
    assert {key: figures[key] for key in wanted} == wanted
    if figures["las_from_gold_mor"] is not None:
        score.copy(gold, "parsed", gold_as_mor=True)
        assert run("tag", "parsed", "--keep-mor", "--jobs", 1, *grammar).status == 0
        assert figures["las_from_gold_mor"] == score.accuracy(gold, "parsed")["las"]
    return figures


@pytest.mark.parametrize("has_models", [True, False])
def test_totals_agree_with_the_scorer_on_faulty_gold(run, score, trained, ruled, has_models):
    write_gold(*FAULTY.values(), UNUSUAL, name="gold/odd.cha")
    shutil.copy(ruled / "gold.cha", "gold")
    grammar = trained if has_models else ruled
    figures = assert_agrees_with_the_scorer(run, score, "gold", "--grammar", grammar)
    assert figures["misaligned"] > 0 and figures["unknown"] > 0


def test_totals_agree_with_the_scorer_on_real_gold(run, score, shared):
    gold, grammar = shared / "data/gold/zho/dev", shared / "data/grammars/zho"
    figures = assert_agrees_with_the_scorer(run, score, gold, "--grammar", grammar, "--classic")
    assert figures["las"] > 90


def test_a_small_real_set_trains_a_good_tagger(run, score, shared):
    gold, grammar = shared / "data/gold/fra", shared / "data/grammars/fra"
    assert run("train", gold / "train", "--grammar", grammar, "--out", "fra").status == 0
    figures = assert_agrees_with_the_scorer(run, score, gold / "dev", "--grammar", "fra")
    assert figures["pos"] > 94  # Each of the 312 words is worth a third of a point.
    assert score.audit("tagged")["ambiguous"] == 0


def test_tagging_needs_no_scipy(trained):
    script = (
        "import sys, clanmor; clanmor.load(sys.argv[1]).tag('we walk .'); "
        "sys.exit('scipy' in sys.modules or 'sklearn' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script, trained], check=False).returncode == 0
