import shutil

import pytest

from clanmor.chat.transcript import read
from clanmor.errors import ClanmorError
from clanmor.grammar.catalog import bundled_folder
from clanmor.pipeline.chain import Options
from clanmor.review.grammars import ReviewGrammars
from clanmor.review.questions import ReviewedFile
from clanmor.review.uncertainty import Doubts

NOUN = "*CHI:\tthe drink .\n%mor:\tdet|the n|drink .\n"
VERB = "*CHI:\tI drink .\n%mor:\tpro|I v|drink .\n"
WRONG = "*CHI:\t0is the drink xxx .\n%mor:\t0cop|be det|the v|drink unk|xxx .\n"


def doubts(folder, grammar, *texts):
    found = Doubts(ReviewGrammars(str(grammar)))
    for number, text in enumerate(texts):
        path = folder / f"{number}.cha"
        path.write_text(text)
        found.add(ReviewedFile(path, read(path)))
    return found


def choices(grammar, question):
    found = ReviewGrammars(str(grammar)).require(question)
    return found.choices(question.words, question.items, question.position)


def test_the_least_likely_reading_of_any_file_comes_first(tmp_path, native_grammar):
    first, *others = doubts(tmp_path, native_grammar, NOUN + VERB, VERB + WRONG).questions()
    assert (first.file.path.name, first.number, first.words[first.position]) == (
        "1.cha",
        1,
        "drink",
    )
    noun, verb = choices(native_grammar, first)
    assert (noun.reading, verb.reading) == ("n|drink", "v|drink")
    assert noun.probability > 0.5 > verb.probability
    assert len(others) == 3


def test_words_settled_earlier_come_last(tmp_path, native_grammar):
    record = "%xpick:\tthe drink [= mor v|drink] .\n"
    for text, order in ((WRONG + NOUN, [0, 1]), (WRONG + record + NOUN, [1, 0])):
        assert [q.number for q in doubts(tmp_path, native_grammar, text).questions()] == order


def test_a_reading_that_the_grammar_lacks_can_be_kept(tmp_path, native_grammar):
    (question,) = doubts(tmp_path, native_grammar, NOUN.replace("n|", "adj|")).questions()
    assert choices(native_grammar, question)[-1] == ("adj|drink", None)


def test_other_languages_and_misaligned_utterances_are_left_out(tmp_path, native_grammar):
    text = NOUN.replace("the drink", "[- xyz] the drink") + NOUN.replace("the drink", "drink")
    found = doubts(tmp_path, native_grammar, text)
    assert (found.questions(), found.misaligned) == ([], 1)


def test_ud_tiers_need_a_grammar_that_has_the_scheme(tmp_path, native_grammar):
    with pytest.raises(ClanmorError, match="Universal Dependencies"):
        doubts(tmp_path, native_grammar, "*CHI:\tdrink .\n%mor:\tnoun|drink .\n")


def test_a_grammar_with_no_native_tagger(tmp_path):
    ignored = shutil.ignore_patterns("*.npz")
    grammar = shutil.copytree(bundled_folder() / "min", tmp_path / "grammar", ignore=ignored)
    with pytest.raises(ClanmorError, match="clanmor train"):
        doubts(tmp_path, grammar, NOUN)


def test_ud_tiers_get_ud_items(tmp_path):
    text = "*CHI:\tthe dog drinks it .\n%mor:\tdet|the noun|dog noun|drink-Plur pron|it .\n"
    first, *_ = doubts(tmp_path, "eng", text).questions()
    offered = [choice.reading for choice in choices("eng", first)]
    assert offered == ["verb|drink-Fin-Ind-Pres-S3", "noun|drink-Plur"]


def test_with_best_the_encoder_ranks_the_readings(tmp_path):
    pytest.importorskip("onnxruntime")
    first, *_ = doubts(
        tmp_path, "eng", "*CHI:\tbaby drink .\n%mor:\tnoun|baby adj|drink .\n"
    ).questions()
    grammar = ReviewGrammars("eng", Options(best=True)).require(first)
    best = dict(grammar.choices(first.words, first.items, first.position))
    default = dict(choices("eng", first))
    assert best.keys() == default.keys() and best != default
