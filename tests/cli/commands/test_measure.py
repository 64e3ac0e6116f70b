import csv
import io
import json
from pathlib import Path

import pytest

HEAD = """@Begin
@Languages:\teng, spa
@Participants:\tCHI Ann Target_Child, CHA Child, MOT Mother
@ID:\teng|demo|CHI|2;06.|female|TD|MC|Target_Child|||
"""
SESSION = f"""{HEAD}@G:\tplay
*CHI:\tdoggies .
%mor:\tn|dog-DIM-PL .
*CHI:\tI want +/.
%mor:\tpro|I v|want +/.
*MOT:\twhat ?
%mor:\tpro|what ?
*CHI:\t+, juice .
%mor:\tn|juice .
@G:\tstory
*CHI:\txxx ran .
%mor:\tv|run&PAST .
*CHI:\tyes . [+ bch]
%mor:\tco|yes .
*CHA:\tno .
%mor:\tco|no .
@End
"""
UD = "*CHI:\tit's ponies .\n%mor:\tpron|it-Prs~aux|be-Fin noun|pony-Plur .\n"


@pytest.fixture
def measure(run, trained_min, monkeypatch):
    """The rows for one transcript, and what was said on standard error."""

    def rows(text, *options):
        Path("a.cha").write_text(text, "utf-8")
        needs_grammar = "%mor" not in text or "noun|" in text
        grammar = ["--grammar", trained_min] * needs_grammar
        result = run("measure", "a.cha", "--to", "json", *grammar, *options)
        assert result.status == 0, result.err
        assert Path("a.cha").read_text("utf-8") == text
        return json.loads(result.out), result.err

    return rows


def pick(rows, columns):
    return [tuple(row[column] for column in columns.split()) for row in rows]


def test_a_row_says_who_and_how(measure):
    (child, *others), err = measure(SESSION)
    assert pick([child], "file speaker name age_months sex group ses corpus") == [
        ("a.cha", "CHI", "Ann", 30, "female", "TD", "MC", "demo")
    ]
    assert pick(
        [child], "scheme count tiers utterances words morphemes left_out_unintelligible"
    ) == [("classic", "classic", "%mor", 3, 5, 7, 1)]
    assert (child["mlu50_words"], child["vocd_d"], child["tokens"]) == (None, None, 6)
    assert "MLU50 (needs 50 utterances)" in child["notes"]
    assert (pick(others, "speaker"), err) == ([("CHA",), ("MOT",)], "")


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ("--speaker chi --count brown", [("CHI", None, 3, 6, 0)]),
        ("--speaker CHA,MOT", [("CHA", None, 1, 1, 0), ("MOT", None, 1, 1, 0)]),
        ("--role mother", [("MOT", None, 1, 1, 0)]),
        ("--speaker CHI --without-postcode bch", [("CHI", None, 2, 6, 1)]),
        ("--speaker CHI --postcode [+bch]", [("CHI", None, 1, 1, 4)]),
        ("--speaker CHI --task Play", [("CHI", "Play", 2, 6, 2)]),
        ("--speaker CHI --per task", [("CHI", "play", 2, 6, 0), ("CHI", "story", 1, 1, 0)]),
        ("--per task --task s*", [("CHI", "story", 1, 1, 0), ("CHA", "story", 1, 1, 0)]),
    ],
)
def test_choosing(measure, options, expected):
    rows, _ = measure(SESSION, *options.split())
    assert pick(rows, "speaker task utterances morphemes left_out_unselected") == expected


def test_the_utterances_add_up_to_the_row(measure):
    (row,), _ = measure(SESSION, "--speaker", "CHI")
    turns, _ = measure(SESSION, "--speaker", "CHI", "--per", "utterance")
    for column in ("utterances", "words", "morphemes", "verbs"):
        assert sum(turn[column] for turn in turns) == row[column]
    assert len(" ".join(turn["stems"] for turn in turns).split()) == row["tokens"]
    assert pick(turns[3:4], "line text left_out brown") == [
        (15, "xxx ran .", "unintelligible (xxx, yyy)", "irregular_past")
    ]


def test_a_file_without_tiers_is_tagged_in_memory(measure):
    rows, err = measure(f"{HEAD}*CHI:\tthe ponies walk .\n*CHI:\t[- spa] los perros .\n")
    assert pick(rows, "tiers grammar morphemes left_out_untagged") == [("in memory", "min", 4, 1)]
    assert "tagged in memory" in err
    assert "--language" in err


def test_ud_tiers_are_replaced_unless_the_count_is_capped(measure):
    rows, err = measure(UD)
    assert pick(rows, "scheme tiers morphemes brown_plural") == [("classic", "in memory", 4, 1)]
    assert "--count capped" in err
    rows, _ = measure(UD, "--count", "capped")
    assert pick(rows, "scheme tiers morphemes types verbs") == [("ud", "%mor", 4, 3, None)]


def test_one_ud_tier_among_classic_ones_is_noticed(measure):
    classic = "*CHI:\tponies .\n%mor:\tn|pony-PL .\n" * 60
    rows, _ = measure(f"{classic}{UD}*MOT:\tponies .\n%mor:\tn|pony .\n")
    assert pick(rows, "tiers morphemes") == [("in memory", 124), ("%mor", 1)]
    assert "some on UD tiers" in measure(f"{UD}*MOT:\thi .\n%mor:\tco|hi .\n", "--count=capped")[1]


@pytest.mark.parametrize(
    ("lines", "column", "advice"),
    [
        ("*CHI:\tmore .", "left_out_untagged", "--update"),
        ("*CHI:\tmore big juice .\n%mor:\tn|juice .", "misfits", "do not fit"),
        ("*CHI:\tcaught .\n%mor:\t?|cuaght .", "misfits", "do not fit"),
        ("*CHI:\twalks .\n%mor:\tn|walk-PL^v|walk-3S .", "ambiguous_words", "clanmor review"),
        ("*CHI:\tblicks .\n%mor:\t?|blicks .", "unknown_words", "mor +xb"),
        ("*CHI:\tsaw XX there .\n%mor:\tv|saw n:prop|XX adv|there .", "left_out", "xxx"),
    ],
)
def test_doubtful_input_is_counted_and_pointed_out(measure, lines, column, advice):
    (row,), err = measure(f"*CHI:\tyes .\n%mor:\tco|yes .\n{lines}\n")
    assert (row[column], advice in err) == (1, True)


def test_languages(measure):
    text = f"{HEAD}*CHI:\tdogs .\n%mor:\tn|dog-PL .\n*CHI:\t[- spa] gatas .\n%mor:\tn|gato-f-PL .\n"
    columns = "language morphemes brown_plural"
    rows, err = measure(text)
    assert (pick(rows, columns), "Several languages" in err) == ([("eng, spa", 5, 1)], True)
    assert pick(measure(text, "--language", "eng")[0], columns) == [("eng", 2, 1)]
    rows, _ = measure(text, "--language", "spa")
    assert pick(rows, columns) == [("spa", 3, None)]
    assert "Brown's morphemes are English" in rows[0]["notes"]


def test_a_language_that_was_not_tagged_is_tagged_in_memory(measure, trained_min):
    text = f"{HEAD}*CHI:\tdogs .\n%mor:\tn|dog-PL .\n*CHI:\t[- spa] the ponies .\n"
    rows, _ = measure(text, "--language", "spa", "--grammar", trained_min)
    assert pick(rows, "language tiers morphemes") == [("spa", "in memory", 3)]


def test_recorded_choices_are_honoured(measure):
    rows, _ = measure("*CHI:\twalks .\n%xpick:\twalks [= mor n|walk-DIM-PL] .\n")
    assert pick(rows, "tiers morphemes") == [("in memory", 3)]


def test_gold_tiers_serve_a_file_with_no_mor(run):
    Path("a.cha").write_text("*CHI:\tdogs .\r%trn:\tn|dog-PL .\r", "utf-8", newline="")
    rows = json.loads(run("measure", "a.cha", "--to", "json").out)
    assert pick(rows, "tiers morphemes") == [("%trn", 2)]


def test_the_table_and_the_listing(run):
    Path("a.cha").write_text(SESSION, "utf-8")
    table = run("measure", "a.cha").out
    assert table.splitlines()[1].split()[:5] == ["a.cha", "CHI", "2;06.", "3", "2.33"]
    assert "classic count" in table
    assert "Brown: plural -s" in table
    listing = run("measure", "a.cha", "--per", "utterance").out
    assert "xxx ran .   (left out: unintelligible" in listing
    assert "in 3 counted: MLU 2.33" in listing


def test_csv_keeps_text_as_text(run):
    Path("=a.cha").write_text(SESSION, "utf-8")
    assert run("measure", "=a.cha", "--out", "m.csv").status == 0
    text = Path("m.csv").read_text("utf-8")
    assert text.startswith("\ufeff")
    assert next(csv.DictReader(io.StringIO(text[1:])))["file"] == "'=a.cha"


def test_workers_give_the_same_rows_and_a_bad_file_fails_alone(run):
    for name in "abd":
        Path(f"{name}.cha").write_text(SESSION, "utf-8")
    Path("c.cha").write_text("@Languages:\txyz\n*CHI:\tword .\n", "utf-8")
    alone, shared = (run("measure", ".", "--to", "csv", "--jobs", jobs) for jobs in (1, 2))
    assert alone == shared
    assert (alone.status, len(alone.out.splitlines())) == (1, 10)
    assert 'c.cha: no grammar is installed for the language "xyz"' in alone.err


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        ("a.cha --to csv --out a.cha", 1, "nothing was written over it"),
        ("a.cha --out m.xlsx", 2, "ends in .csv"),
        ("a.cha --out .", 2, "ends in .csv"),
        ("a.cha +t*CHI", 2, "mlu"),
        ("a.cha --mattr-window 0", 2, "at least 2"),
        ("a.cha --grammar nowhere", 1, "nowhere"),
        ("a.cha --speaker KID --out old.csv", 1, 'has the code "KID"'),
        ("b.cha --out old.csv", 1, "no such file"),
        ("a.cha --task lunch", 0, 'the task "lunch"'),
    ],
)
def test_mistakes_lose_nothing(run, arguments, status, message):
    files = {"a.cha": SESSION, "old.csv": "earlier"}
    for name, text in files.items():
        Path(name).write_text(text, "utf-8")
    result = run("measure", *arguments.split())
    assert (result.status, message in result.err) == (status, True)
    assert {path.name: path.read_text("utf-8") for path in Path().iterdir()} == files


def test_export_gives_the_same_totals(run, measure):
    rows, _ = measure(SESSION)
    exported = run("export", "a.cha", "--to", "csv", "--per", "utterance").out
    turns = list(csv.DictReader(io.StringIO(exported.lstrip("\ufeff"))))
    for column in ("utterances", "words", "morphemes"):
        assert sum(int(t[f"mlu_{column}"]) for t in turns) == sum(row[column] for row in rows)
