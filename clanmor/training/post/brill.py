"""Learning Brill rules: again and again, add the rule that mends most of POST's errors.

This is transformation-based learning (Brill 1995). Each error suggests rules that would mend it. A
rule's gain is the errors that it mends less those that it makes: if `v` to `n` after `det` mends
five words and spoils one, it gains four. The best is applied, and the search begins again.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import product
from typing import NamedTuple

from clanmor.stages import Sentence
from clanmor.tagger.post.brill import ANY_WORD, TEMPLATES, Allowed, BrillRule, apply_rule
from clanmor.tagger.post.database import Database
from clanmor.tagger.post.tagger import ClassicTagger, PostOptions
from clanmor.tagger.post.tagset import spellings
from clanmor.training.post.trainer import PostExample, Tally

_NOT_IN_PARTIAL = {
    "CURWD",
    *("NEXTTAG", "NEXTWD", "WDNEXTTAG", "RBIGRAM", "NEXT1OR2TAG", "NEXT1OR2OR3TAG"),
    *("PREVTAG", "PREVWD", "WDPREVTAG", "LBIGRAM", "PREV1OR2TAG", "PREV1OR2OR3TAG"),
}


class BrillSettings(NamedTuple):
    threshold: int = 2
    is_lexical: bool = False
    """Each rule is about one word."""
    is_partial: bool = False
    """The commonest templates are left out."""


class _Tagging(NamedTuple):
    words: list[str]
    tags: list[str]
    allowed: Allowed
    golds: list[str | None]
    """None where the word is not usable."""


_WordPlace = tuple[_Tagging, int]


def learn_brill_rules(
    database: Database, tallied: Iterable[tuple[PostExample, Tally]], settings: BrillSettings
) -> Iterator[tuple[BrillRule, int]]:
    """Adds rules to the database, and yields each with its net gain."""
    rules = database.brill_rules = database.brill_rules or {}
    taggings = list(_tag(database, tallied))
    _note_words(database, taggings)
    while True:
        rule, gain = _best_rule(taggings, set(rules.values()), settings)
        if rule is None:
            return
        rules[max(rules, default=0) + 1] = rule
        yield rule, gain
        if gain <= settings.threshold:
            return
        for tagging in taggings:
            if rule.old in tagging.tags:
                apply_rule(rule, tagging.words, tagging.tags, tagging.allowed)


def _tag(database: Database, tallied: Iterable[tuple[PostExample, Tally]]) -> Iterator[_Tagging]:
    # Word frequencies come after Brill rules, so the rules must not learn from their effect.
    tagger = ClassicTagger(database, PostOptions(frequency_limit=0))
    for example, tally in tallied:
        if tally.verdicts is None:
            continue
        choice = tagger.choose(Sentence(example.words, example.mor), rank_all=False)
        size = len(tally.verdicts)
        yield _Tagging(
            spellings(example.words, [verdict.item for verdict in tally.verdicts[1:]]),
            [tags[0] for tags in choice.candidates[:size]],
            [None if word.is_unknown else word.tags for word in choice.words[:size]],
            [
                verdict.gold if not verdict.fault and verdict.gold in word.tags else None
                for verdict, word in zip(tally.verdicts, choice.words, strict=False)
            ],
        )


def _note_words(database: Database, taggings: Iterable[_Tagging]) -> None:
    for tagging in taggings:
        for word, gold in zip(tagging.words, tagging.golds, strict=True):
            if gold in database.tags:
                seen = {*database.brill_words.get(word, ()), database.tags[gold]}
                database.brill_words[word] = tuple(sorted(seen))


def _best_rule(
    taggings: Iterable[_Tagging], known: set[BrillRule], settings: BrillSettings
) -> tuple[BrillRule | None, int]:
    """Among equals, the commoner confusion and then the simpler template wins."""
    errors: dict[tuple[str, str], list[_WordPlace]] = defaultdict(list)
    right: dict[str, list[_WordPlace]] = defaultdict(list)
    for tagging in taggings:
        for position, (tag, gold) in enumerate(zip(tagging.tags, tagging.golds, strict=True)):
            if gold is not None:
                (right[tag] if tag == gold else errors[tag, gold]).append((tagging, position))
    best, best_gain = None, 0
    for (old, new), places in sorted(errors.items(), key=lambda entry: -len(entry[1])):
        if len(places) <= max(settings.threshold, best_gain):
            break
        at_risk = [
            (t, position) for t, position in right[old] if new in (t.allowed[position] or ())
        ]
        for rule, fixes in _mending(old, new, places, settings).most_common():
            if fixes <= best_gain:
                break
            if rule not in known:
                gain = fixes - sum(rule.fits(t.words, t.tags, at) for t, at in at_risk)
                if gain > best_gain:
                    best, best_gain = rule, gain
    return best, best_gain


def _mending(
    old: str, new: str, places: Sequence[_WordPlace], settings: BrillSettings
) -> Counter[BrillRule]:
    """Every rule that would mend one of these errors, and how many it mends."""
    fixes: Counter[BrillRule] = Counter()
    for template, probes in TEMPLATES.items():
        if settings.is_partial and template in _NOT_IN_PARTIAL:
            continue
        for (words, tags, _, _), position in places:
            word = words[position] if settings.is_lexical else ANY_WORD
            values = [dict.fromkeys(probe.values(words, tags, position)) for probe in probes]
            fixes.update(BrillRule(word, old, new, template, found) for found in product(*values))
    return fixes
