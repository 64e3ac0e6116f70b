"""Takes each word apart into prefix, stem and suffixes, or into the parts of a compound."""

from collections.abc import Iterator
from dataclasses import replace

from lex.affixes import PREFIXES, SUFFIXES, Suffix
from lex.entry import Entry, Word
from lex.sources import Sources
from lex.spelling import bases
from lex.vocabulary import COMMON, attested_entries

_SHORTEST_PART = 3
_PARTICLES = ("up", "out", "off", "down", "over")


class Analyst:
    """The additions and the transcripts settle some analyses; the others follow from them."""

    def __init__(self, words: set[Word], sources: Sources) -> None:
        self._words = words
        self._sources = sources
        self._entries = {entry.word: entry for entry in attested_entries(sources)}
        for entry in sources.lists.additions:
            if not entry.inflected:
                self._entries[entry.word] = entry
                self._words = self._words | {entry.word}

    def entries(self) -> list[Entry]:
        return [self._participle(word) or self.entry(word) for word in sorted(self._words)]

    def entry(self, word: Word) -> Entry:
        if word not in self._entries:
            self._entries[word] = next(self._analyses(word), Entry.plain(*word))
        return self._entries[word]

    def _analyses(self, word: Word) -> Iterator[Entry]:
        yield from self._suffixed(word)
        yield from self._prefixed(word)
        if word.scat == "n":
            yield from self._compounds(word.spelling)

    def _suffixed(self, word: Word) -> Iterator[Entry]:
        for suffix in SUFFIXES:
            if suffix.result == word.scat and word.spelling.endswith(suffix.ending):
                for base in self._bases(word.spelling, suffix):
                    entry = self.entry(base)
                    if not entry.comp or word.spelling.startswith(entry.surface.split("+")[0]):
                        yield _with_suffix(entry, word, suffix)

    def _bases(self, spelling: str, suffix: Suffix) -> Iterator[Word]:
        if suffix.replaces is None:
            choices = bases(spelling, suffix.ending)
        else:
            choices = [spelling.removesuffix(suffix.ending) + suffix.replaces]
        for choice in choices:
            base = Word(choice, suffix.base)
            is_base = base in self._words and len(choice) >= _SHORTEST_PART
            if is_base and (not suffix.needs_link or self._related(spelling, choice)):
                yield base

    def _related(self, spelling: str, base: str) -> bool:
        wordnet = self._sources.wordnet
        if not wordnet.classes(spelling):
            return True
        return base in wordnet.relatives.get(spelling, ()) or wordnet.explains(spelling, base)

    def _prefixed(self, word: Word) -> Iterator[Entry]:
        for prefix in PREFIXES:
            base = Word(word.spelling.removeprefix(prefix.spelling), word.scat)
            if base == word or word.scat not in prefix.classes or base not in self._words:
                continue
            doubtful = prefix.needs_link or len(base.spelling) <= _SHORTEST_PART
            if not doubtful or self._related(word.spelling, base.spelling):
                entry = self.entry(base)
                if not entry.comp:
                    yield replace(
                        entry, surface=word.spelling, stem=f"{prefix.spelling}#{entry.stem}"
                    )

    def _participle(self, word: Word) -> Entry | None:
        """An adjective such as `unanswered` is a participle with a prefix."""
        if word.scat != "adj" or not word.spelling.startswith("un") or word in self._entries:
            return None
        for ending, label in (("ed", "PASTP"), ("ing", "PRESP")):
            for base in bases(word.spelling[2:], ending):
                if Word(base, "v") in self._words:
                    verb = self.entry(Word(base, "v"))
                    if not verb.comp:
                        return Entry(word.spelling, "part", f"un#{verb.stem}-{label}")
        return None

    def _compounds(self, spelling: str) -> Iterator[Entry]:
        for cut in range(_SHORTEST_PART, len(spelling) - 1):
            first, last = spelling[:cut], spelling[cut:]
            if last in _PARTICLES:
                if self._is_part(first, "v"):
                    yield Entry(f"{first}+{last}", "n", f"{first}+{last}", comp="v+prep")
            elif (scat := self._class_as_first(first)) and self._is_part(last, "n"):
                head = self.entry(Word(last, "n"))
                if head.complex or not self._is_transparent(spelling, first, last):
                    continue
                if head.stem.endswith("-AGT"):
                    yield Entry(f"{first}+{last}", "n", f"{first}+{head.stem}", "dv", f"{scat}+v")
                else:
                    yield Entry(f"{first}+{last}", "n", f"{first}+{last}", comp=f"{scat}+n")

    def _class_as_first(self, part: str) -> str | None:
        classes = [scat for scat in ("n", "adj", "v") if self._is_part(part, scat)]
        if "n" in classes and "v" in classes:
            classes.remove("v")
        return max(classes, key=lambda c: self._sources.uses(Word(part, c)), default=None)

    def _is_part(self, part: str, scat: str) -> bool:
        common = self._sources.levels[part] <= COMMON
        return common and len(part) >= _SHORTEST_PART and Word(part, scat) in self._words

    def _is_transparent(self, spelling: str, first: str, last: str) -> bool:
        """Whether the parts are really in the word: a carpet is no pet."""
        wordnet = self._sources.wordnet
        if min(len(first), len(last)) > _SHORTEST_PART and not wordnet.classes(spelling):
            return True
        return last == "man" or any(wordnet.explains(spelling, part) for part in (first, last))


def _with_suffix(base: Entry, word: Word, suffix: Suffix) -> Entry:
    first_parts = base.surface[: base.surface.rfind("+") + 1]
    surface = first_parts + word.spelling.removeprefix(first_parts.replace("+", ""))
    deriv = base.deriv if suffix.deriv is None else suffix.deriv
    return Entry(surface, word.scat, f"{base.stem}-{suffix.label}", deriv, base.comp)
