"""Which items `--update` keeps."""

import pytest

from clanmor.chat.transcript import Transcript
from clanmor.grammar.catalog import bundled_folder
from clanmor.grammar.folder import GrammarFolder
from clanmor.pipeline.annotator import Annotator
from clanmor.pipeline.chain import Chain, Options
from clanmor.pipeline.intake import Intake


@pytest.fixture(scope="module")
def updaters():
    folder = GrammarFolder(bundled_folder() / "eng")
    kinds = {"native": Options(), "classic": Options(classic=True), "ud": Options(ud=True)}
    return {name: Annotator(Chain(folder, o), Intake(update=True)) for name, o in kinds.items()}


def updated(annotator, main, old):
    transcript = Transcript(f"*CHI:\t{main}\n%mor:\t{old}\n")
    annotator.annotate([annotator.prepare(transcript)])
    return transcript.utterances[0].tier("%mor")


@pytest.mark.parametrize("kind", ["native", "classic"])
@pytest.mark.parametrize(
    ("word", "item"),
    [
        ("fun", "prep|fun"),
        ("swings", "n|swing-PL"),
        ("dogs", "n|dogs"),
        ("dog", "und|dog"),
        ("dog", "n|dog=perro"),
        ("put", "v|put&MINE"),
        ("walking", "n|walk-GERUND"),
        ("wabbit", "n|rabbit"),
        ("wawa@c", "n|water"),
        ("zorp", "v|zorp"),
        ("rabbit", "n:prop|Rabbit"),
        ("bird+house", "n|birdhouse"),
        ("it's", "pro|it~v|be&3S"),
    ],
)
def test_a_correction_stays(updaters, kind, word, item):
    new = updated(updaters[kind], f"oh {word} now .", f"?|o {item} .")
    assert new.split()[1:] == [item, new.split()[2], "."]


@pytest.mark.parametrize(
    ("word", "item"),
    [
        ("dogs", "n|dog"),
        ("dog", "n|dog-PL"),
        ("cap", "n|cat"),
        ("go", "v|go&PAST"),
        ("run", "part|run-PRESP"),
        ("walked", "v|walk-3S"),
        ("drinks", "und|drink"),
        ("tie", "un#v|tie"),
        ("cat", "adj|zorpy"),
        ("zorp", "n|dog"),
        ("that", "pro:dem|that~cop|be&3S"),
        ("it'll", "pro:per|it~cop|be&3S"),
        ("Kim", "n:prop|Kim~cop|be&3S"),
        ("Kim", "n:prop|Tim"),
        ("Bill", "n|bill"),
        ("a@l", "det:art|a"),
        ("back$v", "n|back"),
        ("dog", "dog"),
    ],
)
def test_another_words_item_goes(updaters, word, item):
    new = updated(updaters["native"], f"oh {word} .", f"n|oh {item} .").split()
    assert (len(new), new[0], item in new) == (3, "n|oh", False)


@pytest.mark.parametrize(
    ("word", "item", "stays"),
    [
        ("fun", "sym|fun", True),
        ("dogs", "noun|dog-Plur-Acc", True),
        ("dog", "noun|dog-Voc", True),
        ("walked", "verb|walk-Part-Past-S", True),
        ("dogs", "noun|dog", False),
        ("teacher", "noun|teacher-Plur", False),
        ("go", "verb|go-Fin-Ind-Past-S1-irr", False),
        ("you", "pron|you-Prs-Gen-S2", False),
    ],
)
def test_ud_items(updaters, word, item, stays):
    new = updated(updaters["ud"], f"oh {word} .", f"noun|oh {item} .").split()
    assert (new[0], new[1] == item) == ("noun|oh", stays)


@pytest.mark.parametrize(
    ("main", "old", "new"),
    [
        (
            "my rabbit swings .",
            "det:poss|my ?|rabit n|swing-PL .",
            "det:poss|my n|rabbit n|swing-PL .",
        ),
        ("the dog , dog ?", "a|dog b|dog .", "det:art|the a|dog cm|cm b|dog ?"),
        ("cat dog .", "a|dog b|big c|cat .", "c|cat a|dog ."),
        ("The dog .", "det:art|the n|dog .", "det:art|the n|dog ."),
        ("the dog .", "n:prop|The n|dog .", "det:art|the n|dog ."),
        ("0the rabbit .", "0det|the ?|rabit .", "0det|the n|rabbit ."),
        ("rabbit .", "0det|the n|rabbit .", "n|rabbit ."),
        ("xxx .", "unk|xxx .", "unk|xxx ."),
        ("xxx .", "n|dog .", None),
        ("Mr. Fox .", "a|Mr . b|Fox .", "a|Mr b|Fox ."),
    ],
)
def test_items_follow_their_words(updaters, main, old, new):
    assert updated(updaters["native"], main, old) == new
