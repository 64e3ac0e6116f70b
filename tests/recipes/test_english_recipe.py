"""The whole recipe, on a few made-up utterances."""

import io
import shutil
import tarfile

import pytest
from click.testing import CliRunner

import clanmor
from clanmor.grammar.catalog import bundled_folder
from clanmor.grammar.folder import GrammarFolder
from recipes.english.__main__ import main
from recipes.english.gold import NEEDED, load_gold
from recipes.english.material import prepare

ENGLISH = bundled_folder() / "eng"
MODELS = ("tagger.npz", "parser.npz", "post.db", "megrasp.mod")
HEAD = "@UTF8\n@Begin\n@Languages:\teng\n@Participants:\tCHI Target_Child\n"
ADULT = """*CHI:	yaks dance .
%trn:	n|yak-PL v|dance .
%grt:	1|2|SUBJ 2|0|ROOT 3|2|PUNCT
*CHI:	a dance .
%trn:	det:art|a n|dance .
%grt:	1|2|DET 2|0|INCROOT 3|2|PUNCT
*CHI:	gotta go .
%trn:	mod|got~inf|to v|go .
%grt:	1|3|AUX 2|3|INF 3|0|ROOT 4|3|PUNCT
"""
EVE = "*CHI:\tyou dance .\n%trn:\tpro|you v|dance .\n%xgrt:\t1|2|SUBJ 2|0|ROOT 3|2|PUNCT\n"
TREEBANK = """1	{0}	{0}	NOUN	NNS	_	2	nsubj	_	_
2	dance	dance	VERB	VBP	_	0	root	_	_
3	.	.	PUNCT	.	_	2	punct	_	_
"""


def write_archive(path, files):
    path.parent.mkdir(parents=True, exist_ok=True)
    with tarfile.open(path, "w:xz") as archive:
        for name, text in files.items():
            member = tarfile.TarInfo(name)
            member.size = len(text.encode())
            archive.addfile(member, io.BytesIO(text.encode()))


@pytest.fixture
def data(tmp_path):
    folder = tmp_path / "data"
    for place, body in ((NEEDED.adult, ADULT), (NEEDED.eve, EVE)):
        (folder / place).mkdir(parents=True)
        (folder / place / "a.cha").write_text(f"{HEAD}{body}@End\n", encoding="utf-8")
    parts = {"train/a.conllu": TREEBANK.format("goats"), "dev/b.conllu": TREEBANK.format("moles")}
    write_archive(folder / NEEDED.treebank, parts)
    return folder


def test_neither_dev_nor_withheld_sentences_are_taught(data):
    lexicon = GrammarFolder(ENGLISH).lexicon
    material = prepare(load_gold(data), lexicon.sentence)
    taught = {" ".join(utterance.words) for part in material for utterance in part}
    assert {"yaks dance .", "you dance .", "goats dance ."} <= taught
    assert not taught & {"moles dance .", "gotta go ."}


def test_the_command_writes_four_working_models(data, tmp_path):
    grammar = tmp_path / "copy"
    shutil.copytree(ENGLISH, grammar, ignore=shutil.ignore_patterns("*.npz", *MODELS))
    options = ["--data", str(data), "--grammar", str(grammar), "--no-teacher"]
    result = CliRunner().invoke(main, options)
    assert result.exit_code == 0, result.output
    assert all((grammar / name).exists() for name in MODELS)
    tagged = clanmor.load(grammar).tag("goats dance .")
    assert (tagged.mor, tagged.gra) == ("n|goat-PL v|dance .", "1|2|SUBJ 2|0|ROOT 3|2|PUNCT")


def test_missing_data_is_named(data):
    (data / NEEDED.treebank).unlink()
    result = CliRunner().invoke(main, ["--data", str(data)])
    assert result.exit_code == 1
    assert "lacks gold/ud/conllu.tar.xz" in result.output
