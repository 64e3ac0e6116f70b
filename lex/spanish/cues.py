"""Signs that a word is a noun or an adjective, and of which gender."""

from collections import Counter
from collections.abc import Iterable

from clanmor.gold.reader import GoldUtterance
from clanmor.stages import Words
from lex.spanish.entry import word_set

_GENDER_OF = {
    **dict.fromkeys(word_set("el al del un unos los otro otros este ese estos esos muchos"), "m"),
    **dict.fromkeys(word_set("la una unas las otra otras esta esa estas esas muchas"), "f"),
}
_DETERMINERS = {*_GENDER_OF, "mi", "mis", "tu", "tus", "su", "sus", "dos", "tres"}
# These are pronouns too, and then a verb follows.
_BEFORE_VERBS = {"la", "las", "los", "este", "ese", "esta", "esa", "estos", "esos", "tu", "otro"}
_BEFORE_ADJECTIVES = word_set("muy tan más es son era eres soy está están estaba estás estoy")
# After these, the word before was the last of its phrase, and no adjective before its noun.
_AFTER_NOUNS = word_set(". ? ! , de del que y en con a para no es se está")


class Cues:
    def __init__(self, raw: Iterable[Words], labelled: Iterable[GoldUtterance]) -> None:
        self.noun = Counter[str]()
        self.surely_noun = Counter[str]()
        """The signs that no verb could show."""
        self.adjective = Counter[str]()
        self.gender = Counter[tuple[str, str]]()
        for line in raw:
            padded = ("", "", *line)
            for window in zip(padded, padded[1:], line, line[1:], strict=False):
                self._note_place(*window)
        for utterance in labelled:
            words = utterance.words or ()
            for before, word, item in zip(("", *words), words, utterance.items, strict=False):
                self._note_label(before, word, item.partition("|")[0])

    def _note_place(self, earlier: str, before: str, word: str, after: str) -> None:
        if before in _DETERMINERS:
            self.surely_noun[word] += before not in _BEFORE_VERBS
            self.noun[word] += after in _AFTER_NOUNS
            self._note_gender(before, word)
        elif before in _BEFORE_ADJECTIVES:
            self.adjective[word] += 1
        elif earlier in _DETERMINERS and before.isalpha() and before not in _AFTER_NOUNS:
            self.adjective[word] += after in _AFTER_NOUNS and before[-1] == word[-1]

    def _note_label(self, before: str, word: str, category: str) -> None:
        if category in ("n", "noun"):
            self.noun[word] += 1
            self.surely_noun[word] += 1
            self._note_gender(before, word)
        elif category == "adj":
            self.adjective[word] += 1

    def _note_gender(self, determiner: str, word: str) -> None:
        # el agua is feminine.
        is_euphonic = determiner in ("el", "al", "del", "un") and word.startswith(("a", "á", "ha"))
        if determiner in _GENDER_OF and not (is_euphonic and word.endswith(("a", "e"))):
            self.gender[word, _GENDER_OF[determiner]] += 1
