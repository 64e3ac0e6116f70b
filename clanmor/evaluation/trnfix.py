"""Comparing two tiers item by item, such as the tagger's %mor with the corrected %trn."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import zip_longest
from typing import NamedTuple

from clanmor.chat.gra import parse_relation
from clanmor.chat.tokens import is_terminator
from clanmor.chat.utterance import Utterance, unwrap
from clanmor.stages import Items
from clanmor.storage.files import PathName

SUMMARY_NAME = "0_Summary.trnfx.cut"
_ABSENT = "---"
_SEPARATORS = ("cm|", "beg|", "end|")
_STEM_OR_GLOSS = re.compile(r"(?<=\|)[^-&=~$^+]+|=[^~$^+]*")

ItemPair = tuple[str, str]


class ComparisonSettings(NamedTuple):
    first: str = "%mor"
    second: str = "%trn"
    any_reading: bool = False
    """An item matches if one of its `^` readings does."""
    main_in_report: bool = False
    main_in_summary: bool = False


class Comparison:
    """Gives a report for each transcript, and gathers the mismatches of all for a summary."""

    def __init__(self, settings: ComparisonSettings) -> None:
        self.settings = settings
        self.items = self.errors = 0
        self._mismatches: defaultdict[ItemPair, list[str]] = defaultdict(list)

    def report(self, path: PathName, utterances: Iterable[Utterance]) -> str:
        items, errors = self.items, self.errors
        lines = [line for utterance in utterances for line in self._compare(path, utterance)]
        items, errors = self.items - items, self.errors - errors
        prefix = "@Comment:\t" if self.settings.main_in_report else ""
        totals = (
            f"{prefix}Total number of items on {self.settings.second}:\t{items}",
            f"{prefix}Total number of matches:\t{items - errors}",
            f"{prefix}Total number of mis-matches:\t{errors}",
        )
        return _text([*lines, "", *totals, ""])

    def summary(self) -> str:
        by_kind: defaultdict[str, list[ItemPair]] = defaultdict(list)
        for pair in sorted(self._mismatches):
            by_kind[" <> ".join(map(without_stems, pair))].append(pair)
        lines = [f"  {self.settings.first}: <> {self.settings.second}:"]
        for kind, pairs in sorted(by_kind.items()):
            lines.append(f"{sum(len(self._mismatches[pair]) for pair in pairs):3} {kind}")
            for pair in pairs:
                lines.append(f"{len(self._mismatches[pair]):7} {' <> '.join(pair)}")
                lines += filter(None, self._mismatches[pair])
        lines += ["", f"Total items on {self.settings.second}: {self.items}"]
        lines.append(f"Total errors: {self.errors}")
        if self.items:
            lines.append(f"Accuracy: {self.accuracy:.2%}")
        return _text(lines)

    @property
    def accuracy(self) -> float:
        return 1 - self.errors / self.items

    def _compare(self, path: PathName, utterance: Utterance) -> Iterator[str]:
        names = self.settings.first, self.settings.second
        first, second = map(utterance.items, names)
        place = f'*** File "{path}": line {utterance.line}.'
        if first is None or second is None:
            if first is not second:
                missing, present = names if first is None else reversed(names)
                yield place
                yield f'  Missing "{missing}:" tier, while tier "{present}:" is present'
            return
        main = f"*{utterance.speaker}:\t {unwrap(utterance.main)}"
        example = f"\t{place}\n\t{main}" if self.settings.main_in_summary else ""
        if self._tally(first, second, example):
            tiers = [f"{name}: {utterance.tier(name)}" for name in names]
            if self.settings.main_in_report:
                yield from ("", f"@Comment:\t{place}", main, *tiers, "")
            else:
                yield from ("", place, *(f"  {tier}" for tier in tiers))

    def _tally(self, first: Items, second: Items, example: str) -> bool:
        """Whether the tiers differ at all, if only in items that are not counted."""
        differ = False
        for ours, theirs in zip_longest(first, second, fillvalue=""):
            counts = bool(theirs) and not (is_terminator(theirs) or theirs.startswith(_SEPARATORS))
            self.items += counts
            if ours == theirs or (self.settings.any_reading and _share_a_reading(ours, theirs)):
                continue
            differ = True
            if counts:
                self.errors += 1
                self._mismatches[ours or _ABSENT, theirs].append(example)
        return differ


def without_stems(item: str) -> str:
    """What kind of item this is: `n|&PAST` for `n|eat&PAST`, and the label of a %gra item."""
    relation = parse_relation(item)
    return relation.label if relation else _STEM_OR_GLOSS.sub("", item)


def _share_a_reading(first: str, second: str) -> bool:
    return not set(first.split("^")).isdisjoint(second.split("^"))


def _text(lines: Iterable[str]) -> str:
    return "".join(f"{line}\n" for line in lines)
