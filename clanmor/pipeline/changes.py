"""What a tagging has done to the analyses that a transcript had."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from difflib import SequenceMatcher
from typing import NamedTuple

from clanmor.chat.gra import parse_relation
from clanmor.chat.item import chunks
from clanmor.chat.utterance import Utterance

_ANALYSIS = re.compile(r"%(?<=[\r\n]%)((?i:mor|gra))[ \t]*:([^\r\n]*(?:[\r\n]+[ \t\xa0][^\r\n]*)*)")
_NOTHING = "(nothing)"


class TierEdit(NamedTuple):
    line: int
    """That of the utterance's main tier."""
    tier: str
    text: str
    kind: str
    """What it has in common with others, by which the commonest are counted."""


@dataclass
class TierChanges:
    """Numbers of utterances. Line breaks and the order of tiers are no change."""

    changed: int = 0
    removed: int = 0
    """Those that lost a tier, which are not counted as changed too."""
    added: int = 0
    """Those that only gained tiers. Counted along with `edits`, for a dry run alone."""
    edits: list[TierEdit] = field(default_factory=list)
    kinds: Counter[tuple[str, str]] = field(default_factory=Counter)

    def add(self, other: "TierChanges") -> None:
        self.changed += other.changed
        self.removed += other.removed
        self.added += other.added
        self.kinds.update((edit.tier, edit.kind) for edit in other.edits)


def compare(before: Sequence[str], utterances: Sequence[Utterance], detail: bool) -> TierChanges:
    """`before` is the text that each utterance had."""
    found = TierChanges()
    for raw, utterance in zip(before, utterances, strict=True):
        if raw == utterance.raw or not (detail or "%" in raw):
            continue
        old = _tiers(raw)
        new = dict(_tiers(utterance.raw)) if old or detail else {}
        if any(name not in new for name, _ in old):
            found.removed += 1
        elif any(new[name] != items for name, items in old):
            found.changed += 1
        elif detail and len(new) > len(old):
            found.added += 1
        if detail:
            found.edits += (
                TierEdit(utterance.line, f"%{name}", *edit)
                for name, items in old
                for edit in _edits(name, items, new)
            )
    return found


def _tiers(raw: str) -> list[tuple[str, list[str]]]:
    return [(name.lower(), body.split()) for name, body in _ANALYSIS.findall(raw)]


def _edits(name: str, old: list[str], tiers: dict[str, list[str]]) -> Iterator[tuple[str, str]]:
    new = tiers.get(name)
    if new is None:
        yield f"removed: {' '.join(old)}", "removed"
    elif name == "mor":
        yield from ((f"{was} -> {now}",) * 2 for was, now in _item_edits(old, new))
    elif len(old) != len(new):
        yield f"{' '.join(old)} -> {' '.join(new)}", "another number of relations"
    else:
        nodes = [chunk for item in tiers.get("mor", ()) for chunk in chunks(item)]
        for place, (was, now) in enumerate(zip(old, new, strict=True)):
            if was != now:
                node = f" ({nodes[place]})" if len(nodes) == len(new) else ""
                yield f"{was} -> {now}{node}", _relation_kind(was, now)


def _item_edits(old: list[str], new: list[str]) -> Iterator[tuple[str, str]]:
    for _, start, end, new_start, new_end in SequenceMatcher(None, old, new).get_opcodes():
        was, now = old[start:end], new[new_start:new_end]
        if len(was) == len(now):
            yield from (pair for pair in zip(was, now, strict=True) if pair[0] != pair[1])
        else:
            yield " ".join(was) or _NOTHING, " ".join(now) or _NOTHING


def _relation_kind(was: str, now: str) -> str:
    old, new = parse_relation(was), parse_relation(now)
    if not (old and new):
        return f"{was} -> {now}"
    return f"{old.label}, another head" if old.label == new.label else f"{old.label} -> {new.label}"
