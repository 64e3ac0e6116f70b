"""post, posttrain, postlist and postmodrules, against CLAN's own output where there is some."""

import gzip
import shutil
from pathlib import Path

import pytest

from clanmor.tagger.post.database import load_database

CASES = Path(__file__).parents[2] / "cases" / "post"
MIN = Path(__file__).parents[3] / "grammars" / "min"


@pytest.fixture(autouse=True)
def cases(run, tmp_path):
    shutil.copytree(CASES, tmp_path, dirs_exist_ok=True)
    for name in ("post.db", "brill.db"):
        (tmp_path / name).write_bytes(gzip.decompress((CASES / f"{name}.gz").read_bytes()))


def text(name):
    return Path(name).read_text("utf-8")


def write(name, content):
    Path(name).write_text(content, "utf-8")


@pytest.mark.parametrize(
    ("flags", "wanted"),
    [
        ([], "g0.cha"),
        (["+g3"], "g3.cha"),
        (["+s3"], "g3.cha"),
        (["+g4", "+dbrill.db"], "brill-g4.cha"),
    ],
)
def test_post_gives_clans_tiers(run, flags, wanted):
    assert run("post", *flags, "input.cha").status == 0
    assert Path("input.cha").read_bytes() == Path(wanted).read_bytes()


@pytest.mark.parametrize("style", range(7))
def test_a_second_run_changes_nothing_and_line_ends_stay(run, style):
    path = Path("input.cha")
    path.write_bytes(path.read_bytes().replace(b"\n", b"\r\n"))
    run("post", f"+g{style}", path)
    once = path.read_bytes()
    run("post", f"+g{style}", path)
    assert path.read_bytes() == once
    assert once.count(b"\n") == once.count(b"\r\n")


@pytest.mark.parametrize(
    ("flags", "wanted"),
    [
        ("+g1", "n|fish^v|fish .\n%pos:\tpro|we v|fish .\n"),
        ("+g2", "%pst:\tpro|we ?|blick v|walk-3S .\n"),
        ("+g3 +e1# +e2/", "%pst:\tpro|we v|fish#n|fish .\n"),
        ("+g3 +e1# +e2/", "pro|we/NoRule"),
        ("+g4", "%nob:\tpro|we v|fish .\n*CHI"),
        ("+g5", "v|fish\n\tAMT[2]=[(2 {1} n|fish {2} v|fish )]\n\tR[2][1]9=[v,n,]\n\tA[2]=[n,v,]"),
        ("+g5", "\n%mor:\tpro|we v|fish .\n*CHI"),
        ("+g6", "\t1 8.00e+00 pro v pct"),
        ("+unk +lm +d1", "pro|we n|blick v|walk-3S ."),
        ("+a2", "%mor:\tpro|we n|fish ."),
        ("+g1 +l10", "%pos:\tpro|we v|fish\n\t.\n"),
        ("+dbrill.db -b", "%mor:\tpro|we v|fish ."),
        ("+dbrill.db +bs", "%mor:\tpro|we n|fish ."),
        ("-t*CHI", "%mor:\tpro|we n|fish^v|fish ."),
    ],
)
def test_post_flags(run, flags, wanted):
    assert wanted in run("post", "-f", *flags.split(), "input.cha").out
    assert text("input.cha") == text(CASES / "input.cha")


@pytest.mark.parametrize(
    ("flag", "wanted"),
    [
        ("+t%xmor", "n|a-AGT-PL"),
        ("+c", "un#n|a-AGT-DIM-PL"),
        ("-c", "n|a-PL"),
        ("+cmine.cut", "n|a-DIM-PL"),
        ("-cmine.cut", "un#n|a-AGT-PL"),
    ],
)
def test_which_affixes_are_written(run, flag, wanted):
    write("a.cha", "*CHI:\tas .\n%xmor:\tun#n|a-AGT-DIM-PL .\n")
    write("mine.cut", "dim\nPL\n")
    write("posttags.cut", "AGT\n")
    assert f"%xmor:\t{wanted} .\n" in run("post", "+t%xmor", flag, "-f", "a.cha").out


@pytest.mark.parametrize(
    ("flag", "name"), [("+fout.cha", "out.cha"), ("+f", "input.pst.cex"), ("-1", "input.pst.cex")]
)
def test_output_to_another_file(run, flag, name):
    run("post", flag, "input.cha")
    assert (text(name), text("input.cha")) == (text("g0.cha"), text(CASES / "input.cha"))


def test_two_transcripts_cannot_share_one_output(run):
    assert run("post", "+fout.cha", "input.cha", "train.cha").status == 2
    assert not Path("out.cha").exists()


def test_differences_from_trn_are_listed_up_to_the_last_utterance(run):
    run("post", "+g1", "train.cha")
    assert text("pos_error.cut").endswith(
        f'{"-" * 38}\n*** File "train.cha": line 32.\n*CHI:\twe end .\n'
        "%mor:\tpro|we n|end^v|end .\n%trn:\tv|end .\n%pos:\tpro|we v|end .\n"
    )


@pytest.mark.parametrize("command", ["post input.cha", "postlist", "posttrain -c train.cha"])
def test_a_damaged_database_is_named_and_nothing_changes(run, command):
    write("post.db", "not a database")
    status, _, err = run(*command.split())
    assert status == 1
    assert "post.db: not a usable POST database" in err
    assert (text("input.cha"), text("post.db")) == (text(CASES / "input.cha"), "not a database")


def test_posttrain_gives_clans_database_and_log(run):
    status, _, err = run("posttrain", "+cnew.db", "+otrain.txt", "train.cha")
    assert status == 0
    assert load_database("new.db") == load_database("post.db")
    # CLAN counts faulty utterances twice.
    assert text("train.txt") == text("train.log.txt").replace("12 MOR", "10 MOR")
    assert "train.cha:32: %mor has 3 items, but %trn has 2.\n  %mor: pro|we" in err
    assert run("postlist", "+dnew.db", "+e", "+r", "+m", "+w").out == text("postlist.txt")


def test_extending(run):
    before = load_database("post.db")
    run("posttrain", "-c", "train.cha")
    assert load_database("post.db").matrix == {gram: 2 * n for gram, n in before.matrix.items()}


@pytest.mark.parametrize(
    ("flags", "features"), [([], ["3S"]), (["-e"], ["PL", "3S"]), (["+emine.cut"], ["PL"])]
)
def test_where_features_come_from(run, flags, features):
    write("tags.cut", "@UTF8\n% PL\n3S third singular\n")
    write("mine.cut", "PL\n")
    run("posttrain", *flags, "train.cha")
    assert load_database("post.db").features == features


@pytest.mark.parametrize(("size", "lengths"), [(0, set()), (2, {2}), (3, {2, 3})])
def test_matrix_sizes(run, size, lengths):
    run("posttrain", f"+m{size}", "train.cha")
    assert {gram[0] for gram in load_database("post.db").matrix or ()} == lengths
    assert "%mor:\tpro|we v|fish ." in run("post", "-f", "input.cha").out


def test_log_styles(run):
    words = run("posttrain", "+g1", "train.cha").out
    assert "dogs n-PL n|dog-PL^v|dog-3S\n" in words
    assert "@@@ @@@\n@@@ we v|end pro|we\n@@@ end . n|end^v|end\n@@@ . --- .\n@@@ @@@\n" in words
    assert run("posttrain", "+g2", "train.cha").out.count("*CHI:") == 10


def test_gold_without_mor_is_analysed_first(run):
    shutil.copy(MIN / "gold.cha", "gold.cha")
    assert run("posttrain", f"+M{MIN}", "+cdirect.db", "gold.cha").status == 0
    assert text("gold.cha") == text(MIN / "gold.cha")
    run("mor", "+d", f"+M{MIN}", "gold.cha")
    run("posttrain", f"+M{MIN}", "gold.cha")
    assert load_database("direct.db") == load_database("post.db")


@pytest.mark.parametrize(
    "gold", ["", "%trn:\tv|a n|b .\n", "%trn:\tadj|a .\n"], ids=["none", "misaligned", "mismatched"]
)
def test_without_usable_gold_the_old_model_stays(run, gold):
    write("bad.cha", f"*CHI:\ta .\n%mor:\tn|a^v|a .\n{gold}")
    old = Path("post.db").read_bytes()
    status, _, err = run("posttrain", "bad.cha")
    assert (status, Path("post.db").read_bytes()) == (1, old)
    assert "no usable gold" in err


def test_gold_that_shows_no_choice_replaces_no_model(run):
    write("tagged.cha", "*CHI:\twe fish .\n%mor:\tpro|we v|fish .\n%trn:\tpro|we v|fish .\n")
    old = Path("post.db").read_bytes()
    status, _, err = run("posttrain", "tagged.cha")
    assert (status, Path("post.db").read_bytes()) == (1, old)
    assert 'no choice to learn from. Run "mor +d"' in err


def test_on_interruption_the_old_model_stays(run, monkeypatch):
    def interrupt(_):
        raise KeyboardInterrupt

    monkeypatch.setattr("os.fsync", interrupt)
    before = {path: path.read_bytes() for path in Path().iterdir()}
    assert run("posttrain", "+m2", "train.cha").status == 130
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_one_bad_transcript_does_not_stop_training(run):
    write("bad.cha", "*CHI:\ta [ b .\n%trn:\tn|a .\n")
    status, _, err = run("posttrain", "+cnew.db", "bad.cha", "train.cha")
    assert (status, load_database("new.db")) == (1, load_database("post.db"))
    assert "bad.cha:1:" in err


@pytest.mark.parametrize(
    "command",
    ["posttrain +ctrain.cha g0.cha", "posttrain +otrain.cha g0.cha", "postlist +fpost.db"],
)
def test_a_slip_overwrites_no_transcript_or_model(run, command):
    status, _, err = run(*command.split())
    assert status == 2
    assert "would be overwritten" in err


def test_brill_training_alone_leaves_the_counts(run):
    write("us.cha", "*CHI:\tus fish .\n%mor:\tpro|us n|fish^v|fish .\n%trn:\tpro|us n|fish .\n" * 3)
    before = load_database("post.db")
    assert run("posttrain", "-b", "+bobrill.txt", "us.cha").status == 0
    assert load_database("post.db").rules == before.rules
    assert text("brill.txt") == "Brill rule: ----- v n PREVTAG pro (gain 3)\n"
    assert "fish => 1  n\n" in run("postlist", "+wb").out
    assert "%mor:\tpro|us n|fish ." in run("post", "-f", "us.cha").out


def test_postlist(run):
    run("postlist", "+t", "+r", "+m", "+w", "+flisting.txt")
    assert text("listing.txt") == text("postlist.txt")
    assert run("postlist").out == (
        "this database contains:\n18 tags\n20 rules\na matrix of depth 4 with 35 entries\n"
        "5 information about word frequency\nno Brill's rules in this database\n"
        "no words information\n"
    )
    assert "\n[fish v n PREVWD dogs 1]\n" in run("postlist", "+dbrill.db", "+rb").out
    assert "/2/\t[----- v n PREVTAG pro 2]\n" in run("postlist", "+dbrill.db", "+rn").out


@pytest.mark.parametrize("name", ["postmodrules", "postmod"])
def test_postmodrules_gives_clans_database(run, name):
    assert "+c" in run(name, "+ractions.cut").err
    assert run(name, "+c", "+ractions.cut").status == 0
    assert load_database("post.db") == load_database("brill.db")


def test_numbering_of_edited_rules(run):
    actions = [
        "add a",
        "ADD b",
        "add c",
        "add d",
        "add a",
        "del c",
        "addn e 1",
        "deln x 4",
        "addn f 9",
    ]
    lines = [line.replace(" ", " ----- re#v n curwd ", 1) + " # note" for line in actions]
    write("a.cut", "\n".join(lines))
    status, _, err = run("postmodrules", "+c", "+ra.cut")
    rules = load_database("post.db").brill_rules
    assert {n: rule.arguments[0] for n, rule in rules.items()} == dict(enumerate("eabf", 1))
    assert (status, str(rules[1])) == (0, "----- re#v n CURWD e")
    assert "a.cut:5: this rule is already there" in err


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        ("add a v n", "should have at least 5 elements."),
        ("add a v n PREVTAG x y", "should have exactly 6 elements."),
        ("addn a v n PREVTAG x", "should have exactly 7 elements."),
        ("put a v n PREVTAG x", "put is not a correct line-command."),
        ("add a v n PREVTGA x", 'PREVTGA is not a correct rule name. Did you mean "PREVTAG"?'),
        ("deln a v n PREVTAG x 0", "0 is not a rule number."),
    ],
)
def test_a_bad_action_is_skipped(run, line, reason):
    write("a.cut", f"{line}\nadd b v n CURWD b\n")
    status, _, err = run("postmodrules", "+c", "+ra.cut")
    assert (status, len(load_database("post.db").brill_rules)) == (1, 1)
    assert f"a.cut: line 1: bad format - {reason}" in err


def test_a_grammars_database_is_read_but_never_written(run):
    shutil.copytree(MIN, "grammar")
    old = Path("post.db").replace("grammar/post.db").read_bytes()
    assert run("post", "+Mgrammar", "-f", "input.cha").out == text("g0.cha")
    run("postmodrules", "+Mgrammar", "+c", "+ractions.cut")
    assert Path("grammar/post.db").read_bytes() == old
    assert load_database("post.db") == load_database("brill.db")


def test_retraining_on_mandarin_gives_clans_accuracy(run, shared, score):
    grammar, gold = shared / "data/grammars/zho", shared / "data/gold/zho"
    assert run("posttrain", f"+M{grammar}", "+olog.txt", gold / "train").status == 0
    Path("dev").mkdir()
    for path in (gold / "dev").iterdir():
        shutil.copyfile(path, Path("dev", path.name))
    for command in (["mor", "+d"], ["post"], ["postmortem"]):
        assert run(*command, f"+M{grammar}", "dev/*.cha").status == 0
    figures = score.accuracy(gold / "dev", Path("dev"))
    assert figures["pos"] == pytest.approx(97.08, abs=0.1)
