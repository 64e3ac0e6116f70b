import pytest

from clanmor.chat import mainline
from clanmor.chat.slips.reading import as_meant
from clanmor.chat.transcript import Transcript
from clanmor.grammar.catalog import bundled_folder
from clanmor.grammar.folder import GrammarFolder
from clanmor.pipeline import capitals


@pytest.fixture(scope="module")
def lexicon():
    return GrammarFolder(bundled_folder() / "eng").lexicon


@pytest.mark.parametrize(
    ("second", "folded"),
    [
        ("It fell. The cat sat.", "the dog ran . it fell . the cat sat ."),
        ("he said “The end” .", "the dog ran . he said the end ."),
        ('"Look," he said, "The end."', "the dog ran . look , he said , the end ."),
        ("Well... The end.", "the dog ran . well the end ."),
        ("Bill saw Bill .", "the dog ran . Bill saw Bill ."),
        ("Mr. Fox sat.", "the dog ran . Mr. Fox sat ."),
        ("I SAW THE CATS .", "the dog ran . I saw the cats ."),
        ("we saw The Wiggles .", "The dog ran . we saw The Wiggles ."),
    ],
)
def test_a_capital_that_opens_a_sentence_is_no_sign_of_a_name(lexicon, second, folded):
    transcript = Transcript(f"*CHI:\tThe dog ran.\n*CHI:\t{second}\n")
    lines = [mainline.words(as_meant(utterance.main)) for utterance in transcript.utterances]
    lower_case = capitals.capitalised_common_words(lines, transcript, lexicon)
    assert " ".join(map(" ".join, capitals.folded(lines, lower_case))) == folded
