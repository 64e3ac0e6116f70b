import shutil

import pytest

from clanmor.grammar.catalog import bundled_folder
from clanmor.grammar.folder import GrammarFolder
from clanmor.training.tagger.trainer import TaggerExample, train_tagger


@pytest.fixture(scope="session")
def native_grammar(tmp_path_factory):
    """The minimal grammar, with a tagger that knows when "drink" is a noun and when a verb."""
    path = shutil.copytree(bundled_folder() / "min", tmp_path_factory.mktemp("review") / "grammar")
    lexicon = GrammarFolder(path).lexicon
    examples = [
        TaggerExample(*lexicon.sentence((before, "drink", ".")), [(), [reading], ()])
        for before, reading in [("the", "n|drink"), ("I", "v|drink")] * 10
    ]
    train_tagger(examples).tagger.save(path / "tagger.npz")
    return path
