"""What a word can be written as on %mor, and which words an item could have been written for."""

import re
from collections.abc import Iterator
from functools import cached_property, lru_cache
from itertools import islice, product

from clanmor.chat.item import alternatives, chunks, is_unknown
from clanmor.chat.notation import parse_chunk
from clanmor.errors import ClanmorError
from clanmor.grammar.folder import UD_MAPPING
from clanmor.pipeline.chain import Chain
from clanmor.ud.drafts import bare
from clanmor.ud.rules import Rules, load_rules

_REMEMBERED = 50_000
_MOST_FORMS = 2_000
_PERSONS = ("S1", "S2", "S3", "P1", "P2", "P3")
_CLASS_OR_JOINER = re.compile(r"(?<![^~$#+|])[^~$#+|]*\||[+_–]")
_GLOSS = re.compile(r"=[^~$+]*")
_FIRST_NAME = re.compile(r"[-~]?(?:[^-&~$|]*\|)?(.[^-&~$]*)")


@lru_cache(maxsize=_REMEMBERED)
def morphemes(item: str) -> str:
    """A reading without its classes, glosses and compound marks: `n|dog-PL` gives `dog-PL`."""
    return _CLASS_OR_JOINER.sub("", _GLOSS.sub("", item))


class WordForms:
    def __init__(self, chain: Chain) -> None:
        self._chain = chain
        self.ud = chain.options.ud
        self.offered = lru_cache(_REMEMBERED)(self._find_offered)
        self.has_word = lru_cache(_REMEMBERED)(self._find_word)

    def _find_offered(self, word: str) -> frozenset[str]:
        """Every item that the chain could write for the word, were there no POSTMORTEM."""
        try:
            item = self._chain.lexicon[word] or ""
        except ClanmorError:
            return frozenset()
        readings = [] if not item or is_unknown(item) else alternatives(item)
        if not self.ud or "|" not in item:
            return frozenset(readings)
        options = (product(*map(self._finished, draft.split("~"))) for draft in readings)
        return frozenset("~".join(parts) for some in options for parts in islice(some, _MOST_FORMS))

    def _finished(self, draft: str) -> set[str]:
        """The UD items that some tree would make of one chunk's draft."""
        found = set()
        for rule in self._ud_rules.features:
            if rule.pattern.match(draft):
                ending = "" if rule.results[0] == "none" else f"-{rule.results[0]}"
                found |= {bare(draft) + ending.replace("SUBJECT", person) for person in _PERSONS}
                if not rule.conditions:
                    return found
        return found | {draft.partition("&")[0]}

    def _find_word(self, item: str) -> bool:
        """Whether the grammar analyses some word into this item's morphemes.

        Listing all the forms of a stem takes far too long. So only the allomorphs that the item
        names are joined, in each way, and MOR judges: `run-PRESP` tries run, runn, runing, running.
        """
        wanted = morphemes(item)
        if self.ud and wanted in self._named_in_mapping:
            return True
        words = dict.fromkeys(map("".join, islice(product(*self._pieces(item)), _MOST_FORMS)))
        return any(wanted in map(morphemes, self._find_offered(word)) for word in words if word)

    def _pieces(self, item: str) -> Iterator[list[str]]:
        """The spellings of each morpheme. One entry may cover several, as `won't` does."""
        for number, text in enumerate(chunks(item)):
            chunk = parse_chunk(text, self.ud)
            yield ["", "".join(chunk.prefixes)] if chunk.prefixes else [""]
            stems = [chunk.stem, chunk.stem.replace("+", ""), *self._surfaces.get(chunk.stem, ())]
            yield list(dict.fromkeys([""] * bool(number) + stems))
            if not self.ud:
                yield from (["", *self._surfaces.get(name, ())] for name in chunk.suffixes)
            elif not number:
                names = sorted(self._ud_rules.inflections)
                yield ["", *dict.fromkeys(s for n in names for s in self._surfaces.get(n, ()))]

    @cached_property
    def _surfaces(self) -> dict[str, dict[str, None]]:
        """The other spellings of each stem and affix: `went` for `go`, `es` for `PL`."""
        found: dict[str, dict[str, None]] = {}
        for surface, allomorphs in self._chain.folder.analyzer.trie:
            for allomorph in allomorphs:
                if allomorph.stem != surface and (name := _FIRST_NAME.match(allomorph.stem)):
                    found.setdefault(name[1], {})[surface] = None
        return found

    @cached_property
    def _named_in_mapping(self) -> set[str]:
        """ud.cut gives some words another's lemma: `your` is `pron|you-Prs-Gen-S2`."""
        drafts = (draft for rule in self._ud_rules.readings for draft in rule.results)
        return {morphemes(item) for draft in drafts for item in self._finished(draft)}

    @cached_property
    def _ud_rules(self) -> Rules:
        folder = self._chain.folder
        return load_rules(folder.file(UD_MAPPING) or folder.path / UD_MAPPING)
