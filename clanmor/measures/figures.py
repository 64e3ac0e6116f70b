"""Every measure of one sample.

Two sets of turns are used, as in CLAN. MLU rests on those whose length is known. Vocabulary, verbs
and Brown's morphemes also take the words that were made out beside an `xxx`, and those of a turn
marked `[+ mlue]`; but none of a turn with `www` or `[+ exc]`.
"""

import re
from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from itertools import chain

from clanmor.chat.item import alternatives, is_unknown
from clanmor.chat.selection import precode
from clanmor.measures import lexical, notes
from clanmor.measures.diversity import VOCD_SIZES, mattr, ndw, vocd
from clanmor.measures.lexical import BROWN_MORPHEMES, IRREGULAR_PAST, PAST_ERRORS, item_facts
from clanmor.measures.misfits import fits
from clanmor.measures.notes import Caution
from clanmor.measures.spread import mean_length, mean_of_first
from clanmor.measures.tiers import IN_MEMORY, SampleTiers
from clanmor.measures.turns import LeftOut, Turn, continuations, utterance_lengths

CellValue = str | int | float | None
Cells = dict[str, CellValue]

NDW_TOKENS = 100
MATTR_WINDOW = 50
MLU_WINDOWS = (50, 100)

_EXC = re.compile(r"\[\+\s+exc\s*\]", re.IGNORECASE)
_HEARD = (None, LeftOut.UNINTELLIGIBLE, LeftOut.MLUE)
_ENGLISH = ("eng", "en")


class Figures:
    def __init__(self, turns: list[Turn], tiers: SampleTiers, language: str, window: int) -> None:
        """`language` is that of turns with no precode, and `window` is MATTR's."""
        self.turns, self.tiers = turns, tiers
        self._language, self._window = language, window
        self.facts_of = lexical.ud_item_facts if tiers.is_ud else item_facts
        self._with_words = [turn for turn in turns if turn.words and turn.left_out in _HEARD]
        self.heard = [
            turn
            for turn in self._with_words
            if not ("[+" in turn.utterance.main and _EXC.search(turn.utterance.main))
        ]
        """The turns for all measures but MLU."""
        self._items = _items_of(self.heard)
        self._frequencies = Counter(self._items)
        self._facts = dict(
            zip(self._frequencies, map(self.facts_of, self._frequencies), strict=True)
        )

    @cached_property
    def cells(self) -> Cells:
        return self._lengths() | self._vocabulary() | self._verbs() | self._brown() | self._faults()

    @cached_property
    def languages(self) -> list[str]:
        """Of the turns that were used."""
        mains = [turn.utterance.main for turn in self._with_words]
        marked = [precode(main) or self._language for main in mains if "[-" in main]
        found = {*marked, *[self._language] * (len(marked) < len(mains))}
        return sorted(found) or [self._language]

    @cached_property
    def english(self) -> list[Turn] | None:
        """The turns for Brown's morphemes; None if these do not apply."""
        if self.tiers.is_ud or not set(self.languages).intersection(_ENGLISH):
            return None
        if len(self.languages) == 1:
            return self.heard
        return [t for t in self.heard if (precode(t.utterance.main) or self._language) in _ENGLISH]

    @cached_property
    def misfits(self) -> list[Turn]:
        """Those whose main line has changed since it was tagged, as far as that shows."""
        if self.tiers.origin == IN_MEMORY:
            return []
        return [turn for turn in self._with_words if not fits(turn)]

    def gaps(self) -> list[str]:
        """Why figures are missing."""
        cells = self.cells
        needs = {
            "mlu_words_sd": ("the deviation and interval", (2, "utterances")),
            **{f"mlu{n}_words": (f"MLU{n}", (n, "utterances")) for n in MLU_WINDOWS},
            "ndw_100": ("NDW", (NDW_TOKENS, "tokens")),
            "mattr": ("MATTR", (self._window, "tokens")),
        }
        missing = dict(need for column, need in needs.items() if cells[column] is None)
        if len(self._stems) < VOCD_SIZES[-1]:
            missing["D"] = (VOCD_SIZES[-1], "tokens")
        reasons = {
            notes.NOTHING_COUNTS: not cells["utterances"],
            notes.NO_REPEATS: cells["vocd_d"] is None and "D" not in missing,
            notes.NOT_CLASSIC: self.tiers.is_ud,
            notes.NOT_ENGLISH: not set(self.languages).intersection(_ENGLISH),
        }
        found = [note for note, holds in reasons.items() if holds]
        return found + notes.too_small(missing) if cells["tokens"] else found

    def cautions(self) -> list[Caution]:
        tiers, cells = self.tiers, self.cells
        left_out = (turn for turn in self.turns if turn.left_out)
        untagged = [t.utterance.main for t in left_out if t.left_out is LeftOut.UNTAGGED]
        foreign = [(precode(main) or self._language) != self._language for main in untagged]
        found = {
            Caution.TAGGED: tiers.origin == IN_MEMORY and not tiers.replaces_ud,
            Caution.RETAGGED: tiers.replaces_ud,
            Caution.CAPITALS: tiers.sentence_capitals,
            Caution.UNTAGGED: not all(foreign),
            Caution.PRECODED: any(foreign),
            Caution.LANGUAGES: len(self.languages) > 1,
            Caution.MISFIT: cells["misfits"],
            Caution.AMBIGUOUS: cells["ambiguous_words"],
            Caution.UNKNOWN: cells["unknown_words"],
            Caution.EXC: len(self.heard) < len(self._with_words),
        }
        return [caution for caution, holds in found.items() if holds]

    def verbs_in(self, turn: Turn) -> int:
        plain = sum(item_facts(item).verbs for item in turn.items)
        return 0 if self.tiers.is_ud else plain + lexical.verbal_participles(turn)

    @cached_property
    def _stems(self) -> list[str]:
        stems = {item: facts.stems for item, facts in self._facts.items()}
        return list(chain.from_iterable(map(stems.__getitem__, self._items)))

    def _lengths(self) -> Cells:
        words, morphemes = utterance_lengths(self.turns)
        cells: Cells = {"utterances": len(words), "words": sum(words), "morphemes": sum(morphemes)}
        units = {"morphemes": morphemes, "words": words}
        for unit, lengths in units.items():
            names = (f"mlu_{unit}{part}" for part in ("", "_sd", "_low", "_high"))
            cells.update(zip(names, mean_length(lengths), strict=True))
        for size in MLU_WINDOWS:
            for unit, lengths in units.items():
                cells[f"mlu{size}_{unit}"] = mean_of_first(lengths, size)
        return cells

    def _vocabulary(self) -> Cells:
        stems = self._stems
        frequencies = Counter(stems)
        return {
            "types": len(frequencies),
            "tokens": len(stems),
            "ttr": len(frequencies) / len(stems) if stems else None,
            "ndw_100": ndw(stems, NDW_TOKENS),
            "mattr": mattr(stems, self._window),
            "mattr_window": self._window,
            "vocd_d": vocd(frequencies.values()),
        }

    def _verbs(self) -> Cells:
        utterances = len(self.heard) - len(list(continuations(self.heard)))
        verbs = sum([self._facts[item].verbs * n for item, n in self._frequencies.items()])
        verbs += sum([lexical.verbal_participles(t) for t in self.heard if "aux|" in t.mor])
        applies = not self.tiers.is_ud
        return {
            "verbs": verbs if applies else None,
            "vocabulary_utterances": utterances,
            "verbs_per_utterance": verbs / utterances if applies and utterances else None,
        }

    def _brown(self) -> Cells:
        turns = self.english
        if turns is None:
            return dict.fromkeys([*(f"brown_{m.column}" for m in BROWN_MORPHEMES), PAST_ERRORS])
        found = dict.fromkeys((morpheme.column for morpheme in BROWN_MORPHEMES), 0)
        frequencies = self._frequencies if turns is self.heard else Counter(_items_of(turns))
        for item, times in frequencies.items():
            for column in self._facts[item].brown:
                found[column] += times
        replaced = (turn for turn in turns if "[:" in turn.utterance.main)
        errors = sum(len(lexical.unsaid_pasts(turn)) for turn in replaced)
        found[IRREGULAR_PAST] -= errors
        return {**{f"brown_{column}": n for column, n in found.items()}, PAST_ERRORS: errors}

    def _faults(self) -> Cells:
        reasons = Counter(turn.left_out for turn in self.turns if turn.left_out)
        doubtful = [(i, n) for i, n in self._frequencies.items() if "^" in i or "?|" in i]
        return {
            "left_out": reasons.total(),
            **{f"left_out_{reason.name.lower()}": reasons[reason] for reason in LeftOut},
            "unknown_words": sum(times for item, times in doubtful if is_unknown(item)),
            "ambiguous_words": sum(times for item, times in doubtful if alternatives(item)[1:]),
            "misfits": len(self.misfits),
        }


def _items_of(turns: Sequence[Turn]) -> list[str]:
    return list(chain.from_iterable([turn.items for turn in turns]))
