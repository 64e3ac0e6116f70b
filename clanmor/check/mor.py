"""Faults on a %mor tier: in its items, and against the main line."""

import re
from collections.abc import Sequence
from functools import lru_cache, partial

from clanmor.chat.alignment import Pair, align_tier, alignable, is_legacy, is_separator, parting
from clanmor.chat.item import COMPOUND_JOINER, alternatives, chunks
from clanmor.chat.notation import Tiers
from clanmor.chat.side_by_side import side_by_side
from clanmor.chat.tokens import SEPARATORS, Token, is_terminator
from clanmor.check.finding import MOST_FINDINGS, Finding
from clanmor.errors import counted
from clanmor.stages import Words

_GAP = "---"
_EMPTY_CLASSIC_AFFIX = re.compile(r"[-&](?=[-&]|$)")
_EMPTY_UD_FEATURE = re.compile(r"-(?=-|$)")


def is_plainly_sound(words: Words, tiers: Tiers) -> bool:
    """A quick test that most utterances pass. The others need `check_mor`, but may be sound too."""
    item_shape = _ud_item_shape if tiers.is_ud else _classic_item_shape
    return list(map(_word_shape, words)) == list(map(item_shape, tiers.items or ()))


@lru_cache(maxsize=50_000)
def _word_shape(word: str) -> str:
    return word if is_terminator(word) else "separator" if word in SEPARATORS else "word"


def _item_shape(is_ud: bool, item: str) -> str:
    # An item that only older tiers have may hide the lack of another.
    if _fault(item, is_ud) or is_legacy(item):
        return "doubtful"
    return item if is_terminator(item) else "separator" if is_separator(item) else "word"


_ud_item_shape = lru_cache(maxsize=50_000)(partial(_item_shape, True))
_classic_item_shape = lru_cache(maxsize=50_000)(partial(_item_shape, False))


def check_mor(tokens: Sequence[Token], tiers: Tiers) -> tuple[list[Pair] | None, list[Finding]]:
    """Each item with its token, unless the words and items do not line up; and the faults."""
    items = tiers.items or ()
    findings = _item_findings(items, tiers)
    pairs, said_end, item_end = alignment = align_tier(tokens, items, commas=tiers.commas)
    if alignment.is_sound:
        return pairs, findings
    words = alignable(tokens, items, commas=tiers.commas)
    if said_end != item_end:
        findings.append(_terminator_finding(words, tiers, said_end, item_end))
    if pairs is None:
        word_count, item_count = len(words) - bool(said_end), len(items) - bool(item_end)
        findings.append(_misalignment(words, tiers, word_count, item_count))
    return pairs, findings


def _terminator_finding(
    words: list[str], tiers: Tiers, said_end: str | None, item_end: str | None
) -> Finding:
    items = tiers.items or ()
    # Only the ends are shown, one under the other, however the words before them line up.
    ends = [*words[: -1 if said_end else None][-3:], said_end or _GAP]
    item_ends = [*items[: -1 if item_end else None][-3:], item_end or _GAP]
    width = min(len(ends), len(item_ends))
    rows = _rows(ends[-width:], item_ends[-width:], tiers, width - 1)
    name = tiers.mor_name
    if said_end and item_end:
        cause = f'the main line ends in "{said_end}", but {name} in "{item_end}".'
        return Finding("E716", cause, rows, "Make the two the same.")
    if said_end:
        cause = f'the main line ends in "{said_end}", but {name} has no terminator.'
        return Finding("E707", cause, rows, f'Add "{said_end}" to {name}.')
    cause = f'{name} ends in "{item_end}", but the main line has no terminator.'
    return Finding("E707", cause, rows, "Add a terminator to the main line.")


def _misalignment(words: list[str], tiers: Tiers, word_count: int, item_count: int) -> Finding:
    items, name = list(tiers.items or ()), tiers.mor_name
    place = parting(words[:word_count], items[:item_count])
    counts = f"{name} has {counted(item_count, 'item')} for {counted(word_count, 'word')}"
    if SEPARATORS.intersection(words):
        counts += " and marks"
    if item_count > word_count:
        code, cause = "E706", f'{counts}: "{items[place]}" seems to have no word.'
        words[place:place] = [_GAP] * (item_count - word_count)
    elif item_count < word_count:
        code, cause = "E705", f'{counts}: "{words[place]}" seems to have no item.'
        items[place:place] = [_GAP] * (word_count - item_count)
    else:
        code, cause = "E705", f"{counts}, but they are out of step."
    remedy = "Tag the file again, or correct %mor." if name == "%mor" else f"Correct {name}."
    return Finding(code, cause, _rows(words, items, tiers, place), remedy)


def _rows(words: Sequence[str], items: Sequence[str], tiers: Tiers, place: int) -> str:
    return side_by_side(
        (f"*{tiers.utterance.speaker}:", words), (f"{tiers.mor_name}:", items), place
    )


def _item_findings(items: Sequence[str], tiers: Tiers) -> list[Finding]:
    found = []
    for item in dict.fromkeys(items):
        if fault := _fault(item, tiers.is_ud):
            cause = f'"{item}" on {tiers.mor_name} has {fault}.'
            shape = "class|lemma-Feature" if tiers.is_ud else "class|stem-SUFFIX"
            found.append(Finding("E711", cause, "", f"Write it as {shape}."))
    return found[:MOST_FINDINGS]


@lru_cache(maxsize=50_000)
def _fault(item: str, is_ud: bool) -> str:
    if is_terminator(item) or item in SEPARATORS or (item.startswith("?|") and item[2:]):
        return ""
    parts = (chunk for reading in alternatives(item) for chunk in chunks(reading))
    return next(filter(None, (_chunk_fault(chunk, is_ud) for chunk in parts)), "")


def _chunk_fault(chunk: str, is_ud: bool) -> str:
    head, bar, rest = chunk.partition("|")
    if not bar:
        return 'no "|" between a class and a stem'
    if not head.rpartition("#")[2]:
        return "an empty class"
    if COMPOUND_JOINER.match(rest):
        parts = COMPOUND_JOINER.split(rest)[1:]
        return next(filter(None, (_chunk_fault(part, is_ud) for part in parts)), "")
    form = rest if is_ud else rest.partition("=")[0]
    if not form or (form[0] in "-&" and form[1:]):
        return "an empty stem"
    if (_EMPTY_UD_FEATURE if is_ud else _EMPTY_CLASSIC_AFFIX).search(form, 1):
        return "an empty feature"
    return "a clitic with no class" if "~" in form else ""
