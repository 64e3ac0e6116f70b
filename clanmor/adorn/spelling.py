"""From a word as a book prints it to the word that the grammar is asked about.

In CHAT a capital marks a name, but a book has one on every sentence. Where the place explains the
capital, the rest of the book decides (Mikheev's "document-centred approach"): `Rabbit hid.` begins
with a name if the book has `Rabbit` inside sentences more often than `rabbit`.
"""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from functools import lru_cache

from clanmor.adorn.conventions import Conventions
from clanmor.chat.item import is_unknown
from clanmor.mor.lookup import Lookup
from clanmor.storage import limits

_NUMBER = re.compile(r"\d+(?:[-.,:/]\d+)*")
_ACCENTS = re.compile("[\u0300-\u036f]")


class Speller:
    """For one document, since it learns that document's names."""

    def __init__(self, lexicon: Lookup, conventions: Conventions) -> None:
        self.conventions = conventions
        self._lexicon = lexicon
        self._seen: Counter[str] = Counter()
        self.listed = lru_cache(maxsize=None)(self._listed)
        self.word = lru_cache(maxsize=None)(self._word)

    def observe(self, forms: Iterable[str]) -> None:
        """Take note of the words whose case is their own. Call this before `word`."""
        for form, times in Counter(forms).items():
            self._seen[form.partition("'")[0]] += times

    def knows(self, form: str) -> bool:
        """Whether it is an ordinary word, with or without its capitals."""
        return bool(self.listed(form) or self.listed(form.lower()))

    def keeps_apostrophe(self, form: str) -> bool:
        """Whether a last apostrophe can be the word's own, as in `dogs'` and `James'`."""
        if len(form) > limits.WORD_CHARACTERS:
            return False
        item = self._lexicon[form] or "?|"
        return self.knows(form) or not (is_unknown(item) or item.endswith("'"))

    def number(self, form: str) -> str | None:
        """The word that stands in for a numeral, such as `third` for `21st`."""
        shape = _NUMBER.sub("#", form).lower()
        return self.conventions.read_as[shape] if shape in self.conventions.numbers else None

    def _word(self, form: str, case_is_own: bool) -> str:
        if word := self.conventions.read_as.get(form.lower()) or self.number(form):
            return word
        if form[1:] and form.isupper():
            form, case_is_own = self._without_shouting(form), False
        if form == form.lower():
            return self.listed(form) or form
        may_be_lower = not case_is_own and not self._is_name(form)
        lower = self.listed(form.lower()) if may_be_lower else None
        if lower is None and form.isalpha():
            return form
        return self.listed(form) or lower or form.rstrip(".").lstrip("'")

    def _without_shouting(self, form: str) -> str:
        """`PETER` is `Peter`, but `BBC` stays."""
        usual = form.capitalize()
        name = usual.partition("'")[0]
        if self._seen[name] or name.lower() in self.conventions.names or self.knows(usual):
            return usual
        return usual if "'" in form else form

    def _is_name(self, form: str) -> bool:
        name = form.partition("'")[0]
        lower = name.lower()
        if lower in self.conventions.openers:
            return False
        is_usual_name = lower in self.conventions.names or f"{lower}." in self.conventions.titles
        return self._seen[name] + is_usual_name > self._seen[lower]

    def _listed(self, form: str) -> str | None:
        """The spelling under which the grammar has the word, not counting its rule for names."""
        if len(form) > limits.WORD_CHARACTERS:
            return None
        if self._is_listed(form):
            return form
        plain = form.replace("-", "").replace(".", "")
        unaccented = _ACCENTS.sub("", unicodedata.normalize("NFD", form))
        # An accent tells two words apart only if the grammar has the word with it.
        others = (other for other in (plain, unaccented) if other and other != form)
        return next(filter(self._is_listed, others), None)

    def _is_listed(self, form: str) -> bool:
        if form.islower():  # it cannot be taken for a name, and its item will be needed anyway
            return not is_unknown(self._lexicon[form] or "")
        return self._lexicon.is_listed(form)
