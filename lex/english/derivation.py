"""Takes each word apart into prefix, stem and suffixes, or into the parts of a compound."""

from collections.abc import Iterator
from dataclasses import replace

from lex.english.affixes import PREFIXES, SUFFIXES, Suffix
from lex.english.entry import Entry, Word
from lex.english.sources import Sources
from lex.english.spelling import bases
from lex.english.vocabulary import COMMON, GENERAL, attested_entries

_SHORTEST_PART = 3
_LONG_BASE = 6
"""A base longer than this is not in a word by chance."""
# Words that are far more often an affix or a chance syllable
_FALSE_PARTS = {"age", "ant", "ion", "ore", "ate", "ton", "rate", "ship", "hood", "ism", "ace"}
_FALSE_PARTS |= {"inter", "auto", "pas", "ward", "rent", "gent", "able", "less"}
_FALSE_PARTS |= {"pro", "con", "par", "pet", "ting", "ding", "king", "ling", "sting", "lion"}
# Before other nouns (source, stance, face) these prefixes have long stopped being felt.
_LATIN_PREFIXES = ("in", "inter", "dis", "re", "un")
_ABSTRACT_ENDINGS = ("cy", "ty", "ence", "rance", "ment", "ction", "ation", "ief", "ness")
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
        self._settled = set(self._entries)
        # `probable&dadj-LY` shows that `probable` is not taken apart.
        self._stems = {
            entry.stem.split("#")[-1].split("-")[0]
            for entry in self._entries.values()
            if entry.deriv
        }

    def entries(self) -> list[Entry]:
        return [self._participle(word) or self.entry(word) for word in sorted(self._words)]

    def entry(self, word: Word) -> Entry:
        if word not in self._entries:
            self._entries[word] = next(self._analyses(word), Entry.plain(*word))
        return self._entries[word]

    def _analyses(self, word: Word) -> Iterator[Entry]:
        if word.spelling in self._stems or any(map(self._is_settled_whole, _respelt(word))):
            return
        yield from self._suffixed(word)
        homographs = [Word(word.spelling, scat) for scat in ("n", "v", "adj")]
        if any(map(self._is_settled_whole, homographs)):
            return
        noun, verb, _ = homographs
        if word != noun or verb not in self._words:
            yield from self._prefixed(word)
        elif "#" in (like_verb := self.entry(verb)).stem:
            yield replace(like_verb, scat="n")
        if noun in self._settled and self._entries[noun].comp and not self._entries[noun].deriv:
            yield replace(self._entries[noun], scat=word.scat)
        elif noun in self._words:
            yield from (replace(e, scat=word.scat) for e in self._compounds(word.spelling))

    def _is_settled_whole(self, word: Word) -> bool:
        return word in self._settled and self._entries[word].stem == word.spelling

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
            is_base = base in self._words or self._is_rare_base(base, spelling)
            is_base = is_base and len(choice) >= _SHORTEST_PART
            if is_base and (not suffix.needs_link or self._related(spelling, choice)):
                yield base

    def _is_rare_base(self, base: Word, spelling: str) -> bool:
        """A base too rare to be listed itself: `theologic`, or the noun `gloss`."""
        if spelling.endswith("ical"):
            return base.spelling in self._sources.levels or base in self._sources.wordnet.senses
        relatives = self._sources.wordnet.relatives.get(spelling, ())
        common = self._sources.levels[base.spelling] <= GENERAL
        return common and base in self._sources.wordnet.senses and base.spelling in relatives

    def _related(self, spelling: str, base: str) -> bool:
        wordnet = self._sources.wordnet
        if not wordnet.classes(spelling) or len(base) > _LONG_BASE:
            return True
        return base in wordnet.relatives.get(spelling, ()) or wordnet.explains(spelling, base)

    def _prefixed(self, word: Word) -> Iterator[Entry]:
        for prefix in PREFIXES:
            base = Word(word.spelling.removeprefix(prefix.spelling), word.scat)
            if base == word or word.scat not in prefix.classes or base not in self._words:
                continue
            is_short = len(base.spelling) <= _SHORTEST_PART and len(prefix.spelling) < 4
            doubtful = prefix.needs_link or is_short
            is_latin = word.scat == "n" and prefix.spelling in _LATIN_PREFIXES
            if is_latin and not base.spelling.endswith(_ABSTRACT_ENDINGS):
                continue
            if not doubtful or self._related(word.spelling, base.spelling):
                entry = self.entry(base)
                if not entry.comp:
                    yield replace(
                        entry, surface=word.spelling, stem=f"{prefix.spelling}#{entry.stem}"
                    )

    def _participle(self, word: Word) -> Entry | None:
        """An adjective such as `unanswered` is a participle with a prefix."""
        if word.scat != "adj" or not word.spelling.startswith("un") or word in self._settled:
            return None
        for base, (_, participles) in self._sources.lists.verbs.items():
            if word.spelling[2:] in participles:
                return Entry(word.spelling, "adj", f"un#{base}&PASTP")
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
                if not head.complex and self._is_transparent(spelling, first, last):
                    yield Entry(f"{first}+{last}", "n", f"{first}+{last}", comp=f"{scat}+n")

    def _class_as_first(self, part: str) -> str | None:
        classes = [scat for scat in ("n", "adj", "v") if self._is_part(part, scat)]
        if len(classes) > 1 and "v" in classes:
            classes.remove("v")
        return max(classes, key=lambda c: self._sources.uses(Word(part, c)), default=None)

    def _is_part(self, part: str, scat: str) -> bool:
        common = self._sources.levels[part] <= COMMON and part not in _FALSE_PARTS
        return common and len(part) >= _SHORTEST_PART and Word(part, scat) in self._words

    def _is_transparent(self, spelling: str, first: str, last: str) -> bool:
        """Whether the parts are really in the word: a carpet is no pet."""
        wordnet = self._sources.wordnet
        if Word(f"{first}_{last}", "n") in wordnet.senses:
            return True
        if min(len(first), len(last)) > _SHORTEST_PART and not wordnet.classes(spelling):
            return True
        telling = (first, last) if len(first) > _SHORTEST_PART else (last,)
        return last == "man" or any(wordnet.explains(spelling, part) for part in telling)


def _respelt(word: Word) -> Iterator[Word]:
    """Other spellings that should share its analysis: realise, realize; mommie, mommy."""
    for own, other in (("ise", "ize"), ("ie", "y")):
        if word.spelling.endswith(own):
            yield Word(word.spelling.removesuffix(own) + other, word.scat)


def _with_suffix(base: Entry, word: Word, suffix: Suffix) -> Entry:
    first_parts = base.surface[: base.surface.rfind("+") + 1]
    surface = first_parts + word.spelling.removeprefix(first_parts.replace("+", ""))
    deriv = base.deriv if suffix.deriv is None else suffix.deriv
    return Entry(surface, word.scat, f"{base.stem}-{suffix.label}", deriv, base.comp)
