"""What each turn added to its sample's figures, so that any of them can be checked."""

from collections.abc import Iterator
from typing import NamedTuple

from clanmor.chat.alignment import align_utterance
from clanmor.chat.item import is_unknown
from clanmor.measures.figures import Figures
from clanmor.measures.lexical import IRREGULAR_PAST, PAST_ERRORS, item_facts, unsaid_pasts
from clanmor.measures.morphemes import STEM_HYPHEN
from clanmor.measures.turns import Turn


class TracedTurn(NamedTuple):
    line: int
    main: str
    mor: str
    utterances: int
    """1 if it begins an utterance that counts for MLU."""
    words: int
    morphemes: int
    left_out: str
    misfit: bool
    stems: tuple[str, ...] = ()
    verbs: int = 0
    brown: tuple[tuple[str, str], ...] = ()
    """The column of each of Brown's morphemes, and the word that holds it."""
    unknown: tuple[str, ...] = ()


def trace(figures: Figures) -> list[TracedTurn]:
    heard, english, misfits = (
        set(map(id, turns or ())) for turns in (figures.heard, figures.english, figures.misfits)
    )
    traced = []
    for turn in figures.turns:
        utterance, mor = turn.utterance, " ".join(turn.items).replace(STEM_HYPHEN, "-")
        reason = turn.left_out.value if turn.left_out else ""
        basics = (utterance.line, utterance.main, mor, *turn.share, reason, id(turn) in misfits)
        if id(turn) not in heard:
            traced.append(TracedTurn(*basics))
            continue
        stems = tuple(stem for item in turn.items for stem in figures.facts_of(item).stems)
        brown = tuple(_brown(turn)) if id(turn) in english else ()
        unknown = tuple(item[2:] for item in mor.split(" ") if is_unknown(item))
        traced.append(TracedTurn(*basics, stems, figures.verbs_in(turn), brown, unknown))
    return traced


def _brown(turn: Turn) -> Iterator[tuple[str, str]]:
    found = [(n, column) for n, item in enumerate(turn.items) for column in item_facts(item).brown]
    if not found:
        return
    pairs, unsaid = align_utterance(turn.utterance, turn.items), unsaid_pasts(turn)
    for place, column in found:
        token = pairs[place].token if pairs else None
        word = (token.spoken or token.spelling) if token else turn.items[place]
        yield PAST_ERRORS if column == IRREGULAR_PAST and place in unsaid else column, word
