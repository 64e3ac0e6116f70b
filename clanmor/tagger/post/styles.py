"""POST's output styles: the tiers that it writes for a tagged utterance."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from clanmor.chat.utterance import Utterance
from clanmor.chat.wrap import wrap_mor, wrap_pos
from clanmor.stages import Items, Sentence, Tagged
from clanmor.tagger.post.ranking import rule_score
from clanmor.tagger.post.tagger import ClassicTagger, PostChoice, tagged
from clanmor.tagger.post.tagset import PCT_TAG, alternatives

REPLACE, ADD_POS, CANDIDATES, MARKS, BEFORE_BRILL, DEBUG, DEBUG_PATHS = range(7)
RULED_LINE = "-" * 38
_DEBUG_TIER = "%postdbg"


class Style(NamedTuple):
    number: int = REPLACE
    tier: str = "%mor"
    width: int = 70
    candidate_separator: str = "^"
    mark_separator: str = "!"
    guesses_unknown: bool = False

    def items(self, result: Tagged) -> Items:
        guesses = dict(result.guesses) if self.guesses_unknown else {}
        return tuple(guesses.get(place, item) for place, item in enumerate(result.items))


def numbered_list(texts: Sequence[str]) -> str:
    """As CLAN shows alternatives: `(2 {1} n {2} v )`."""
    return f"({len(texts)} {''.join(f'{{{n}}} {text} ' for n, text in enumerate(texts, 1))})"


def write_tiers(
    tagger: ClassicTagger, utterances: Sequence[Utterance], batch: Sequence[Sentence], style: Style
) -> list[Utterance]:
    """Tag the utterances in place. Returns those that got a %pos tier."""
    if style.number == REPLACE:
        for utterance, result in zip(utterances, tagger.tag(batch), strict=True):
            utterance.replace_tier(style.tier, wrap_mor(style.items(result)))
        return []
    for utterance, sentence in zip(utterances, batch, strict=True):
        choice = tagger.choose(sentence, rank_all=style.number not in (ADD_POS, BEFORE_BRILL))
        chosen = style.items(tagged(sentence, choice))
        if style.number >= DEBUG:
            _write_debugging(utterance, choice, chosen, style)
            continue
        if style.number != BEFORE_BRILL:
            tiers = {"%pst": _candidates(sentence, choice, style)} if style.number > ADD_POS else {}
            tiers["%pos"] = chosen
        elif tagger.has_brill_rules:
            tiers = {"%nob": _bare_tags(sentence, choice), "%pos": chosen}
        else:
            tiers = {"%nob": chosen}
        for name, items in reversed(tiers.items()):
            utterance.put_tier(name, wrap_pos(items, style.width), after=style.tier)
    adds_pos = style.number < BEFORE_BRILL or (style.number < DEBUG and tagger.has_brill_rules)
    return list(utterances) if adds_pos else []


def pos_errors(name: str, utterances: Sequence[Utterance], tier: str) -> Iterator[str]:
    """The lines of pos_error.cut: the utterances whose %pos is not their %trn."""
    for utterance in utterances:
        gold = utterance.items("%trn")
        if gold is not None and gold != utterance.items("%pos"):
            yield RULED_LINE
            yield f'*** File "{name}": line {utterance.line}.'
            yield f"*{utterance.speaker}:\t{utterance.main}"
            yield from (f"{shown}:\t{utterance.body(shown)}" for shown in (tier, "%trn", "%pos"))


def _marks(choice: PostChoice, position: int, separator: str) -> str:
    links = choice.ranking.links
    marks = {
        "Unk": choice.words[position].is_unknown,
        "NoRule": position < len(links) and not links[position].has_rule,
        "NoPath": position in choice.ranking.no_path,
    }
    return "".join(separator + mark for mark, applies in marks.items() if applies)


def _candidates(sentence: Sentence, choice: PostChoice, style: Style) -> Items:
    items = list(sentence.items)
    for position, place in enumerate(choice.places, 1):
        printed = map(choice.words[position].printed, choice.candidates[position])
        readings = dict.fromkeys(reading for text in printed for reading in alternatives(text))
        items[place] = style.candidate_separator.join(readings)
        if style.number == MARKS:
            items[place] += _marks(choice, position, style.mark_separator)
    return tuple(items)


def _bare_tags(sentence: Sentence, choice: PostChoice) -> Items:
    items = list(sentence.items)
    for position, place in enumerate(choice.places, 1):
        tag = choice.before_brill[position]
        if tag != PCT_TAG and not choice.words[position].is_unknown:
            items[place] = tag
    return tuple(items)


def _write_debugging(utterance: Utterance, choice: PostChoice, chosen: Items, style: Style) -> None:
    if utterance.body(_DEBUG_TIER) is not None:
        _drop_earlier_result(utterance, style.tier)
    bodies = [_word_lines(choice, chosen)]
    if style.number == DEBUG_PATHS:
        bodies.insert(0, _path_lines(choice))
    # These tiers repeat a name, so they go in as one piece.
    text = f"\n{_DEBUG_TIER}:\t".join("\n\t".join(lines) for lines in bodies)
    utterance.put_tier(_DEBUG_TIER, f"{text}\n{style.tier}:\t{wrap_mor(chosen)}", after=style.tier)


def _drop_earlier_result(utterance: Utterance, tier: str) -> None:
    """Of two %mor tiers, keep the first, ambiguous one."""
    names = [name for name, _ in utterance.tiers()]
    position = names.index(tier.lower())
    before = names[position - 1] if position else None
    utterance.put_tier(tier, utterance.body(tier) or "", after=before)


def _word_lines(choice: PostChoice, chosen: Items) -> Iterator[str]:
    for position, place in enumerate(choice.places, 1):
        tags = choice.candidates[position]
        numbers = {choice.name(number): number for number in choice.sets[position]}
        winner = numbers.get(tags[0], choice.ranking.candidates[position][0])
        yield chosen[place]
        yield f"AMT[{position}]=[{numbered_list(alternatives(choice.words[position].item))}]"
        yield f"R[{position}][1]{winner}=[{','.join(tags)},]"
        yield f"A[{position}]=[{','.join(numbers)},]{_marks(choice, position, ' !')}"


def _path_lines(choice: PostChoice) -> Iterator[str]:
    name = choice.name
    for position, link in enumerate(choice.ranking.links):
        pairs = " ".join(f"{name(a)},{name(b)}:{count}" for a, b, count in link.pairs)
        yield f"L[{position}]=[{pairs}]"
    for rank, (score, path) in enumerate(choice.ranking.paths, 1):
        by_rules = rule_score(path, choice.ranking.links)
        line = f"{rank} {by_rules:.2e} {' '.join(map(name, path[1:]))}"
        yield line if score == by_rules else f"{line} (matrix: {score:.2e})"
    if not choice.ranking.paths:
        yield "no ranked paths"
