import pytest

from clanmor.stages import Sentence
from clanmor.training.tagger.templates import schedule_for
from clanmor.training.tagger.trainer import TaggerExample, closest_readings, train_tagger

WORDS = ("that", ".")
ITEMS = ("comp|that^det|that^pro|that", ".")


@pytest.fixture(autouse=True)
def large_schedule(monkeypatch):
    """Other tests use the slower schedule, that of small sets."""
    monkeypatch.setattr(
        "clanmor.training.tagger.trainer.schedule_for", lambda _: schedule_for(10**6)
    )


def that(*targets, **more):
    return TaggerExample(WORDS, ITEMS, [[f"{name}|that" for name in targets], []], **more)


def chosen(examples):
    return train_tagger(examples, epochs=2).tagger.tag([Sentence(WORDS, ITEMS)])[0].items[0]


def test_partial_labels_narrow_each_other_down():
    assert chosen([that("pro", "det"), that("comp", "pro")] * 8) == "pro|that"


def test_words_with_no_target_or_all_teach_nothing():
    assert chosen([that("det"), that(), that("comp", "det", "pro"), that()] * 4) == "det|that"


def test_weights_count():
    assert chosen([that("pro"), *[that("det", weight=0.1)] * 3] * 4) == "pro|that"


def test_another_domain_keeps_its_habits_to_itself():
    assert chosen([that("pro"), *[that("det", domain="old")] * 2] * 12) == "pro|that"


@pytest.mark.parametrize("examples", [[], [that()], [TaggerExample((), (), [])]])
def test_with_nothing_to_learn_the_first_reading_wins(examples):
    assert chosen(examples) == "comp|that"


def test_held_out_tags_come_from_a_tagger_that_has_not_seen_them():
    examples = [that("pro", weight=50), *[that("det")] * 7]
    training = train_tagger(examples, epochs=2)
    tagged = training.tag_held_out([Sentence(WORDS, ITEMS)] * 2, [0, 1])
    assert [result.items[0] for result in tagged] == ["det|that", "pro|that"]


def test_the_seed_decides_the_bytes(tmp_path):
    files, steps = [], []
    for seed in (1, 1, 2):
        training = train_tagger(
            [that("pro"), that("det")] * 4, seed=seed, progress=lambda *step: steps.append(step)
        )
        training.tagger.save(tmp_path / "tagger.npz")
        files.append((tmp_path / "tagger.npz").read_bytes())
    assert files[0] == files[1] != files[2]
    assert steps[-1][0] == steps[-1][1]


@pytest.mark.parametrize(
    ("gold", "closest"),
    [
        ("v|put&PAST", ["v|put&PAST"]),
        ("v|place&PAST", ["v|put&PAST"]),
        ("v|put&ZERO", ["v|put", "v|put&PAST"]),
        ("adj|put", []),
    ],
)
def test_gold_that_mor_does_not_offer_is_matched_loosely(gold, closest):
    assert closest_readings("v|put^v|put&PAST^n|put", gold) == closest
