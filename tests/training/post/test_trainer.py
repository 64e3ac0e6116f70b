import pytest
from hypothesis import given
from hypothesis import strategies as st

from clanmor.stages import Sentence
from clanmor.tagger.post.database import database_bytes, read_database
from clanmor.tagger.post.dbfile import DatabaseReader
from clanmor.tagger.post.tagger import ClassicTagger
from clanmor.training.post.brill import BrillSettings, learn_brill_rules
from clanmor.training.post.trainer import PostExample, PostTrainer, fit, new_database


def example(mor, trn, words=""):
    return PostExample(tuple(mor.split()), tuple(trn.split()), tuple(words.split()))


SHORT = example("re#v|a-3S^n|a .", "re#v|a-3S .")
LONG = example("det|a adj|b n|c-PL^v|c-3S .", "det|a adj|b n|c-PL .")


def test_only_long_utterances_teach_features():
    assert fit([SHORT, LONG]).features == ["PL", "3S"]
    assert fit([SHORT, LONG], features=["3S", "3s"]).features == ["3S"]


def test_counting_all_words_still_teaches_features():
    trainer = PostTrainer(new_database(), learns_features=True, all_words=True)
    trainer.learn(LONG)
    assert trainer.database().word_counts["n|c-PL^v|c-3S"] == (1, 0)


def test_a_plain_reading_beside_a_clitic_group_loses_its_features():
    item = "n|a-PL^n|a~cop|be"
    tags = fit([example(f"{item} .", "n|a-PL .")], features=["PL"]).tags
    assert "multicat//n/cop" in tags
    assert "n-PL" not in tags


def test_repeated_clitic_tags_make_a_word_unusable():
    tally = PostTrainer(new_database()).learn(
        example("a|a b|b n|x~cop|be^n|y~cop|be .", "a|a b|b n|x~cop|be .")
    )
    assert tally.verdicts[3].fault == "multiple_tags[2]"
    assert tally.pairs == 2


WORDS = st.sampled_from(
    [("n|a^v|a", "n|a"), ("n|a^v|a", "v|a"), ("det|b", "det|b"), ("?|c", "n|c"), ("n|d-PL", "v|d")]
)
EXAMPLES = st.lists(
    st.lists(WORDS, max_size=5).map(
        lambda pairs: PostExample(*zip(*pairs, (".", "."), strict=True))
    ),
    max_size=5,
)


@given(EXAMPLES, EXAMPLES)
def test_extending_a_saved_database_equals_training_at_once(first, second):
    trainer = PostTrainer(read_database(DatabaseReader(database_bytes(fit(first, ["PL"])))))
    for each in second:
        trainer.learn(each)
    assert trainer.database() == fit(first + second, ["PL"])


@pytest.mark.parametrize(
    ("settings", "learnt"),
    [
        (BrillSettings(), ["----- v n PREVWD my"]),
        (BrillSettings(is_lexical=True), ["fish v n PREVWD my"]),
        (BrillSettings(is_partial=True), ["----- v n PREV1OR2WD my"]),
        (BrillSettings(threshold=3), []),
    ],
)
def test_brill_rules_mend_what_tags_alone_cannot(settings, learnt):
    verb = example("pro|we n|fish^v|fish .", "pro|we v|fish .", "we fish .")
    noun = example("pro|my n|fish^v|fish .", "pro|my n|fish .", "my fish .")
    trainer = PostTrainer(new_database())
    counted_gold = [(each, trainer.learn(each)) for each in [verb] * 5 + [noun] * 3]
    database = trainer.database()
    assert [str(rule) for rule, _ in learn_brill_rules(database, counted_gold, settings)] == learnt
    results = ClassicTagger(database).tag([Sentence(e.words, e.mor) for e in (verb, noun)])
    assert [result.items[1] for result in results] == ["v|fish", "n|fish" if learnt else "v|fish"]
    assert database.brill_words["fish"] == (8, 9)
