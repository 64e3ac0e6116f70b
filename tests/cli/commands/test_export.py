import codecs
import json
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import conllu
import pytest

TEXT = "*CHI:\tcafé .\n%mor:\tn|café .\n%gra:\t1|0|ROOT 2|1|PUNCT\n"


def write(name, text=TEXT):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_text(text, encoding="utf-8")


def written(folder):
    return sorted(path.relative_to(folder).as_posix() for path in Path(folder).rglob("*.*"))


def test_several_files_make_one_document_despite_a_bad_one(run):
    write("x/1 a.cha")
    write("x/bad.cha", "no transcript")
    write("y/1 a.cha")
    results = {to: run("export", "x", "y", "--to", to) for to in ("csv", "conllu", "json", "tei")}
    assert {result.status for result in results.values()} == {1}
    assert "bad.cha:1" in results["csv"].err

    names = ["x/1 a.cha", "y/1 a.cha"]
    assert [line.split(",")[0] for line in results["csv"].out.splitlines()] == ["file", *names]
    assert [file["file"] for file in json.loads(results["json"].out)["files"]] == names
    assert len({s.metadata["sent_id"] for s in conllu.parse(results["conllu"].out)}) == 2
    corpus = ElementTree.fromstring(results["tei"].out)
    ids = list(
        filter(None, (e.get("{http://www.w3.org/XML/1998/namespace}id") for e in corpus.iter()))
    )
    assert corpus.tag.endswith("teiCorpus")
    assert len(ids) == len(set(ids)) == 8
    assert all(name[0].isalpha() and " " not in name for name in ids)


def test_a_misaligned_utterance_is_reported_and_is_no_failure(run):
    write("a.cha", "*CHI:\tbig dog .\n%mor:\tn|dog .\n" + TEXT)
    status, out, err = run("export", "a.cha", "--to", "csv", "--per", "utterance")
    assert status == 0
    assert len(out.splitlines()) == 3
    assert "a.cha:1: E705" in err
    assert "1 utterance did not line up" in err


def test_an_unreadable_main_line_fails_but_the_rest_is_exported(run):
    write("a.cha", "*CHI:\tbig ] dog .\n" + TEXT)
    status, out, err = run("export", "a.cha", "--to", "csv")
    assert status == 1
    assert "n|café" in out
    assert "a.cha:1:" in err


def test_files_of_one_name_do_not_collide(run):
    for name in ("x/a.cha", "y/a.cha", "y/A.cex"):
        write(name)
    assert run("export", "x/a.cha", "y/a.cha", "y/A.cex", "--to", "tei", "--out", "out").status == 0
    assert written("out") == ["x/a.xml", "y/A-2.xml", "y/a.xml"]


def test_the_two_tables_do_not_replace_one_another(run):
    write("in/sub/a.cha")
    for per in ("word", "utterance"):
        run("export", "in", "--to", "csv", "--per", per, "--out", "out")
    assert written("out") == ["sub/a.csv", "sub/a.utterances.csv"]


def test_one_file_for_all_is_marked_as_utf8_for_excel(run):
    write("a.cha")
    write("b.cha")
    assert run("export", "*.cha", "--to", "csv", "--out", "words.csv").status == 0
    data = Path("words.csv").read_bytes()
    assert data.startswith(codecs.BOM_UTF8 + b"file,")
    assert data.count(b"\r\n") == 3


def test_so_is_output_redirected_to_a_file(tmp_path):
    write(tmp_path / "a.cha")
    with (tmp_path / "words.csv").open("wb") as file:
        command = [sys.executable, "-m", "clanmor", "export", "a.cha", "--to", "csv"]
        subprocess.run(command, stdout=file, cwd=tmp_path, check=True)
    assert (tmp_path / "words.csv").read_bytes().startswith(codecs.BOM_UTF8 + b"file,")


@pytest.mark.parametrize("out", [".", "a.csv"])
@pytest.mark.parametrize("text", [TEXT, "A title\n" + TEXT])
def test_an_input_is_never_overwritten(run, out, text):
    write("a.csv", text)
    status, _, err = run("export", "a.csv", "--to", "csv", "--out", out)
    assert status == 1
    assert "nothing was written" in err
    assert Path("a.csv").read_text(encoding="utf-8") == text


@pytest.mark.parametrize(
    "flags",
    ["--to json --per utterance", "--to xlsx", "", "--to csv --out a.cha", "--to csv --out b.cha"],
)
def test_wrong_usage(run, flags):
    write("a.cha")
    assert run("export", "a.cha", *flags.split()).status == 2
    assert written(".") == ["a.cha"]


def test_sentence_ids_differ_between_files_written_apart(run):
    names = ["小明.cha", "小红.cha", "x/a.cha", "y/a.cha"]
    for name in names:
        write(name)
    run("export", *names[2:], "--to", "conllu", "--out", "out")
    for name in names[:2]:
        run("export", name, "--to", "conllu", "--out", "out")
    texts = [path.read_text("utf-8") for path in Path("out").rglob("*.conllu")]
    assert len({conllu.parse(text)[0].metadata["sent_id"] for text in texts}) == 4


def test_a_mix_of_schemes_is_announced(run):
    write("a.cha")
    write("b.cha", TEXT.replace("n|", "noun|"))
    assert "cannot be compared" not in run("export", "a.cha", "--to", "csv").err
    err = run("export", "*.cha", "--to", "csv").err
    assert "1 utterance had classic tiers and 1 had UD ones" in err


def test_an_edited_table_is_replaced_with_a_notice_and_can_be_got_back(run):
    write("a.cha")
    command = "export", "a.cha", "--to", "csv", "--out", "words.csv"
    assert "Replaced" not in run(*command).err + run(*command).err
    write("words.csv", "my notes")
    assert "Replaced words.csv. To get an old file back: clanmor undo" in run(*command).err
    assert run("undo", "words.csv").status == 0
    assert Path("words.csv").read_text("utf-8") == "my notes"
