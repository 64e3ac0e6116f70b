"""What gold trees show about a scheme's tags, so that the parser need know none by name."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

from clanmor.chat.alignment import MARK_CATEGORIES
from clanmor.chat.item import chunks
from clanmor.parser.native.tokens import GROUPS, Tagset, tag_of
from clanmor.training.parser.gold import UNKNOWN_HEAD, UNKNOWN_LABEL, ParserExample

_ALIKE = 0.55
_LEAF = " "


@dataclass
class _Habits:
    """How often a tag occurs, with how many dependents, and under and over which labels."""

    count: int = 0
    dependents: int = 0
    own: Counter[str] = field(default_factory=Counter)
    below: Counter[str] = field(default_factory=Counter)

    def likeness(self, other: "_Habits") -> float:
        return _overlap(self.own, other.own) * math.sqrt(_overlap(self.below, other.below))


def learn_tagset(examples: Sequence[ParserExample]) -> Tagset:
    habits = _observe(examples)
    total = sum(seen.count for seen in habits.values())
    tags = sorted(habits, key=lambda tag: (-habits[tag].count, tag))
    # A mark that is hardly seen is better left to the rule for strange ones.
    tags = [tag for tag in tags if tag not in MARK_CATEGORIES or habits[tag].count > total / 5000]
    # Verbs are the tags that have the most dependents.
    valency = {tag: habits[tag].dependents / habits[tag].count for tag in tags}
    highest = max((valency[tag] for tag in tags if habits[tag].count > total / 100), default=1)
    verbs = [t for t in tags if valency[t] > 0.7 * highest and habits[t].count > total / 2000]
    return Tagset(_group({tag: habits[tag] for tag in tags}), verbs)


def _observe(examples: Sequence[ParserExample]) -> dict[str, _Habits]:
    habits: dict[str, _Habits] = defaultdict(_Habits)
    for items, (heads, labels), _ in examples:
        tags = [tag_of(chunk) if "|" in chunk else "" for item in items for chunk in chunks(item)]
        parents = set(heads)
        for number, (tag, head, label) in enumerate(zip(tags, heads, labels, strict=True), 1):
            if not tag:
                continue
            parent = habits[tags[head - 1] if head > 0 else ""]
            habits[tag].count += 1
            parent.dependents += 1
            if label != UNKNOWN_LABEL:
                habits[tag].own[label] += 1
                parent.below[label] += 1
                habits[tag].below[_LEAF] += number not in parents and UNKNOWN_HEAD not in parents
    habits.pop("", None)
    return habits


def _group(habits: dict[str, _Habits]) -> dict[str, int]:
    """Each tag, commonest first, joins the group whose founder it is most like, or founds one."""
    founders: list[_Habits] = []
    groups = {}
    for tag, seen in habits.items():
        likeness = [seen.likeness(founder) for founder in founders]
        if len(founders) < GROUPS - 1:
            likeness.append(_ALIKE)
        groups[tag] = likeness.index(max(likeness))
        if groups[tag] == len(founders):
            founders.append(seen)
    return groups


def _overlap(first: Counter[str], second: Counter[str]) -> float:
    """The Bhattacharyya coefficient of two distributions: 0 if disjoint, 1 if the same."""
    shared = sum(math.sqrt(count * second[label]) for label, count in first.items())
    return shared / math.sqrt(first.total() * second.total() or 1)
