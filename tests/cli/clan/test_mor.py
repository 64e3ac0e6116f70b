import shutil
from pathlib import Path

import pytest

HEAD = "@UTF8\n@Begin\n@Languages:\teng\n@Participants:\tCHI Target_Child, MOT Mother\n"
MAIN = "*CHI:\twe walk .\n"
TIERS = "%mor:\tpro|we v|walk .\n%gra:\t1|2|SUBJ 2|0|ROOT 3|2|PUNCT\n"


def write(name, body=MAIN, head=HEAD):
    Path(name).parent.mkdir(exist_ok=True)
    Path(name).write_bytes((head + body + "@End\n").encode())


def read(name):
    return Path(name).read_bytes().decode().removeprefix(HEAD).removesuffix("@End\n")


@pytest.fixture
def mor(run, trained_min):
    return lambda *arguments, **options: run("mor", f"+M{trained_min}", *arguments, **options)


@pytest.mark.parametrize("language", ["eng", "spa", "fra", "zho"])
def test_talkbanks_grammars_give_clans_tiers(run, shared, score, tmp_path, language):
    reference = shared / "data" / "reference" / language
    score.copy(reference, tmp_path, gold_as_mor=False)
    assert run("mor", f"+M{shared / 'data' / 'grammars' / language}", "*.cha").status == 0
    same = score.same(reference, tmp_path)
    assert same["mor_same"] == 100
    assert same["gra_same"] == (None if language == "fra" else 100)
    for path in reference.glob("*.cha"):
        assert (tmp_path / path.name).read_text("utf-8") == path.read_text("utf-8")


def test_the_chain_runs_in_place_and_a_second_run_writes_nothing(mor):
    write("a.cha", MAIN + "%com:\te.g. this\n%mor:\told\n%gra:\told\n")
    first = mor("*.cha")
    assert (first.status, first.out) == (0, "")
    assert "Tagged 1 file: 2 words, 0 unknown." in first.err
    assert read("a.cha") == MAIN + TIERS + "%com:\te.g. this\n"
    before = Path("a.cha").stat()
    mor("*.cha")
    assert Path("a.cha").stat().st_mtime_ns == before.st_mtime_ns


def test_a_bad_file_is_left_alone_and_the_others_are_done(mor):
    write("a.cha", "*CHI:\twe ] walk .\n")
    write("b.cha")
    result = mor("*.cha", "missing.cha")
    assert result.status == 1
    assert "a.cha:4: " in result.err
    assert "missing.cha: there is no such file" in result.err
    assert (read("a.cha"), read("b.cha")) == ("*CHI:\twe ] walk .\n", MAIN + TIERS)


def test_a_broken_grammar_is_reported_once(run, trained_min):
    shutil.copytree(trained_min, "broken")
    Path("broken/postmortem.cut").write_text("no arrow\n", "utf-8")
    write("a.cha")
    write("b.cha")
    result = run("mor", "+Mbroken", "*.cha")
    assert (result.status, result.err.count("postmortem.cut:1:"), read("a.cha")) == (1, 1, MAIN)


@pytest.mark.parametrize(
    ("flag", "expected"),
    [
        ("+d", "%mor:\tpro|we v|walk^n|walk .\n%gra:\told\n"),
        ("+d1", "%mor:\tpro|we v|walk .\n%gra:\told\n"),
        ("-t*CHI", "%gra:\told\n"),
        ("+t#Target_Child", TIERS),
    ],
)
def test_stopping_early_and_selecting(mor, flag, expected):
    write("a.cha", MAIN + "%gra:\told\n")
    assert mor(flag, "a.cha").status == 0
    assert read("a.cha") == MAIN + expected


def test_without_models_a_gra_that_no_longer_fits_is_removed(run):
    write("a.cha", "*CHI:\twe .\n%gra:\t1|0|ROOT\n*CHI:\twe .\n%gra:\t1|0|ROOT 2|1|PUNCT\n")
    result = run("mor", "+Mmin", "a.cha")
    assert (result.status, read("a.cha").count("%gra")) == (0, 1)
    assert "no tagger" in result.err
    assert "Removed 1 old %gra tier " in result.err


def test_two_passes_fill_a_bilingual_file(run, mor):
    german = "*MOT:\t[- deu] dog .\n"
    write("a.cha", MAIN + german)
    assert "Passed over 1 utterance marked [- deu]" in mor("a.cha").err
    assert "Passed over" not in mor('-s"[- deu]"', "a.cha").err
    assert read("a.cha") == MAIN + TIERS + german
    refused = run("mor", "+s[- deu]", "a.cha")
    assert (refused.status, "clanmor grammar add" in refused.err) == (1, True)
    run("grammar", "new", "spa")
    run("grammar", "add", "spa", "--replace", "--name", "xsp")
    write("a.cha", MAIN + TIERS + "*MOT:\t[- xsp] dog .\n")
    assert run("mor", "+s[- xsp]", "a.cha").status == 0
    assert read("a.cha") == MAIN + TIERS + "*MOT:\t[- xsp] dog .\n%mor:\tn|dog .\n"


def test_only_the_first_language_picks_the_grammar(run, monkeypatch):
    write("a.cha", head="@Languages:\tdeu, eng\n")
    result = run("mor", "a.cha")
    assert (result.status, "%mor" in read("a.cha")) == (1, False)
    assert result.err.startswith('a.cha: no grammar is installed for the language "deu"')
    monkeypatch.setenv("CLANMOR_GRAMMAR", "min")
    assert run("mor", "a.cha").status == 0


def test_a_dependent_tier_can_stand_for_the_main_line(mor):
    write("a.cha", "*CHI:\twi wok .\n%ort:\twe walk .\n*CHI:\tdog .\n%mor:\tkept\n")
    mor("+t%ort", "a.cha")
    assert read("a.cha") == f"*CHI:\twi wok .\n%ort:\twe walk .\n{TIERS}*CHI:\tdog .\n%mor:\tkept\n"


@pytest.mark.parametrize(
    ("flags", "target"),
    [
        (["+f"], "a.mor.cex"),
        (["+fnew"], "a.new.cex"),
        (["-1", "+2"], "a.mor0.cex"),
        (["--out", "o"], "o/a.cha"),
    ],
)
def test_output_elsewhere_leaves_the_input(mor, flags, target):
    write("a.cha")
    assert mor(*flags, "a.cha").status == 0
    assert (read("a.cha"), read(target)) == (MAIN, MAIN + TIERS)


def test_standard_output_lists_and_subfolders(mor):
    write("sub/a.cha")
    assert mor("-f", "+re", "*.cha").out == HEAD + MAIN + TIERS + "@End\n"
    Path("list.cut").write_text("@UTF8\n# note\nsub/*.cha\n", "utf-8")
    mor("@:list.cut")
    assert read("sub/a.cha") == MAIN + TIERS


def test_results_may_not_overwrite_each_other(mor):
    write("x/a.cha")
    write("y/a.cha")
    assert mor("x/a.cha", "y/a.cha", "--out", "o").status == 2
    assert not Path("o").exists()


def test_the_working_folder_adds_words_but_no_models(mor, trained_min):
    write("a.cha", "*CHI:\tzebra .\n")
    Path("0add-to-mor-lex.cut").write_text("zebra {[scat n]}\n", "utf-8")
    shutil.copy(trained_min / "post.db", ".")
    assert "post.db: is not used" in mor("a.cha").err
    assert "n|zebra" in read("a.cha")


UNKNOWN = "*CHI:\tzorp (a)blick Zed .\n*CHI:\tz↑orp, ponnies .\n"


@pytest.mark.parametrize(
    ("flag", "report"),
    [
        ("+xl", "ablick ?\n>(a)blick\nponnies ?\nzorp ?\n>z↑orp\n"),
        ("+xc", "Zed ?\nablick ?\n>(a)blick\nponnies ?\nzorp ?\n>z↑orp\n"),
        ("+xb", "ablick ?\n>@line 4\nponnies ?\n>@line 5\nzorp ?\n>@line 4\n>@line 5\n"),
        ("+1", "ablick ?\n>@speaker 1\nponnies ?\n>@speaker 2\nzorp ?\n>@speaker 1\n>@speaker 2\n"),
    ],
)
def test_unknown_word_reports(mor, flag, report):
    write("a.cha", UNKNOWN)
    result = mor(flag, "a.cha")
    expected = (
        report.replace("?", "{[scat ?]}").replace(">", " " * 8).replace("@", 'File "a.cha": ')
    )
    assert (result.status, read("a.ulx.cex")) == (0, expected)
    assert "2  zorp" in result.err
    assert "ponnies: did you mean ponies" in result.err
    assert (read("a.cha") == UNKNOWN) == (flag != "+1")


def test_no_unknown_words_no_report(mor):
    write("a.cha")
    assert "All words were found in the lexicon." in mor("+xl", "a.cha").err
    assert not Path("a.ulx.cex").exists()


def test_unk_writes_a_guess_and_still_reports_the_word(mor):
    write("a.cha", "*CHI:\tthe zorp .\n")
    assert "1 unknown" in mor("+unk", "a.cha").err
    assert "n|zorp" in read("a.cha")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["+xii"], 'Did you mean "+xi"?'),
        (["--clasic", "a.cha"], 'Did you mean "--classic"?'),
        (["+s[- a]", "-s[- b]", "a.cha"], "cannot be mixed"),
        (["--jobs", "0", "a.cha"], "--jobs needs a number"),
        (["--encoding", "klingon", "a.cha"], "not a known encoding"),
        (["--ud", "+d", "a.cha"], "cannot be combined"),
        (["+u", "a.cha"], 'no flag "+u"'),
        (["+d"], "no file is named"),
    ],
)
def test_wrong_usage(mor, arguments, message):
    result = mor(*arguments)
    assert (result.status, message in result.err) == (2, True)


def test_a_speaker_that_matches_nobody_draws_a_warning(mor):
    write("a.cha")
    assert 'No speaker matches "*CIH"' in mor("+t*CIH", "a.cha").err


@pytest.mark.parametrize(
    "command",
    [
        "mor",
        "post",
        "posttrain",
        "postlist",
        "postmodrules",
        "postmortem",
        "megrasp",
        "trnfix",
        "tag",
        "review",
        "check",
        "export",
        "view",
        "train",
        "evaluate",
        "grammar",
    ],
)
def test_every_command_has_help_with_examples(run, command):
    result = run(command, "--help")
    assert (result.status, "Example" in result.out) == (0, True)


def test_a_folder_with_only_a_lexicon_is_used_with_the_grammars_rules(mor):
    Path("testlex").mkdir()
    Path("testlex/words.cut").write_text("zorp {[scat n]}\n")
    result = mor("+xi", "+ltestlex", stdin="zorp\ndog\n")
    assert (result.status, "n|zorp" in result.out, "n|dog" in result.out) == (0, True, False)
