import shutil
from pathlib import Path

import pytest

from clanmor.mor.loader import load_analyzer

CASES = Path(__file__).resolve().parents[1] / "cases" / "mor"

PLAIN = {
    "ar.cut": "RULENAME: default\nLEX-ENTRY:\nALLO:\n",
    "lex/words.cut": 'dog {[scat n]}\ns {[scat sfx]} "PL"\n',
    "cr.cut": """\
RULENAME: start
CTYPE: START
if
NEXTCAT = ![scat sfx]
then
RESULTCAT = NEXTCAT
RULEPACKAGES = {suffix}
RULENAME: suffix
CTYPE: -
if
NEXTCAT = [scat sfx]
then
RESULTCAT = STARTCAT
RULENAME: end
CTYPE: END
then
RESULTCAT = STARTCAT
""",
}


@pytest.fixture(scope="session")
def cases():
    return CASES


@pytest.fixture(scope="session")
def joining():
    return load_analyzer(CASES / "joining")


@pytest.fixture(scope="session")
def write_grammar(tmp_path_factory):
    """A plain grammar with some files replaced. `...` in a text stands for the plain file's."""
    folder = tmp_path_factory.mktemp("grammars") / "made up é"

    def write(files=()):
        shutil.rmtree(folder, ignore_errors=True)
        for name, text in (PLAIN | dict(files)).items():
            if text is not None:
                (folder / name).parent.mkdir(parents=True, exist_ok=True)
                text = text.replace("...\n", PLAIN.get(name, ""))
                (folder / name).write_bytes(text.encode())
        return folder

    return write


@pytest.fixture(scope="session")
def grammar(write_grammar):
    return lambda files=(), **options: load_analyzer(write_grammar(files), **options)
