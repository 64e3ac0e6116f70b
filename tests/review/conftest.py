import shutil

import pytest

from clanmor.chat.transcript import read
from clanmor.grammar.folder import GrammarFolder
from clanmor.review.dialogue import ReviewDialogue
from clanmor.review.grammars import ReviewGrammars
from clanmor.review.questions import ReviewedFile, ambiguous_words
from clanmor.review.session import Session
from clanmor.training.tagger.trainer import TaggerExample, train_tagger


@pytest.fixture(scope="session")
def native_grammar(tmp_path_factory, trained_min):
    """The minimal grammar, with a parser, and a tagger that knows when "drink" is a noun."""
    path = shutil.copytree(trained_min, tmp_path_factory.mktemp("review") / "grammar")
    lexicon = GrammarFolder(path).lexicon
    examples = [
        TaggerExample(*lexicon.sentence((before, "drink", ".")), [(), [reading], ()])
        for before, reading in [("the", "n|drink"), ("I", "v|drink")] * 10
    ]
    train_tagger(examples).tagger.save(path / "tagger.npz")
    return path


class User:
    """A review of a.cha with no terminal."""

    def __init__(self, path, grammar, tier, **options):
        self.path = path
        file = ReviewedFile(path, read(path), tier)
        questions = list(ambiguous_words([file]))
        self.session = Session([file], questions, ReviewGrammars(str(grammar)), **options)
        self.dialogue = ReviewDialogue(self.session)

    def types(self, prompt, *texts):
        """Returns the answer on the screen."""
        getattr(self.dialogue, f"ask_{prompt}")()
        for text in texts:
            self.dialogue.answer(text)
        return self.dialogue.message.text

    def tiers(self, name):
        return [utterance.tier(name) for utterance in read(self.path).utterances]

    @property
    def place(self):
        question = self.session.question
        return question and (question.number, question.word)


@pytest.fixture
def begin(tmp_path, monkeypatch, min_grammar):
    """By default with a grammar that has no models."""
    monkeypatch.chdir(tmp_path)

    def begin_review(text, grammar=min_grammar, tier="%mor", encoding="utf-8", **options):
        path = tmp_path / "a.cha"
        path.write_bytes(text.encode(encoding))
        return User(path, grammar, tier, **options)

    return begin_review
