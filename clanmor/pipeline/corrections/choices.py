"""Reading %xpick for the chain, whose words may not be quite those that were recorded.

The chain may fold a capital, mend a slip, read another tier or lose a word that the grammar
deletes. None of that is an edit, so none of it may cost a choice.
"""

from collections.abc import Sequence
from contextlib import suppress

from clanmor.chat import mainline
from clanmor.chat.choices import CHOICE_TIER, ChoiceRecord, WordPlaces, has_choices, word_parts
from clanmor.chat.edits import follow_words
from clanmor.chat.item import chunks
from clanmor.chat.slips.reading import as_meant
from clanmor.chat.tokens import is_terminator
from clanmor.chat.utterance import Utterance
from clanmor.errors import TranscriptError
from clanmor.pipeline.intake import Intake, Prepared
from clanmor.stages import Items, Tree


def read_choices(
    file: Prepared, utterance: Utterance, intake: Intake, ud: bool
) -> ChoiceRecord | None:
    """The utterance's record, if it has one. What it loses or cannot say goes into the report."""
    record = _best_record(utterance, intake.tier) if has_choices(utterance.raw) else None
    if record is None:
        return None
    for choice in record.lapsed:
        file.note(utterance, f"the choice {choice} is dropped, as its word has changed.")
    for _, code in record.unread:
        cause = f"{code} on {CHOICE_TIER} cannot be read, and is ignored."
        file.note(utterance, cause, "Correct it or delete it.")
    file.report.choices += len(record.items("%mor", ud)) + len(record.arcs("%gra", ud))
    if intake.forget_choices:
        record.forget("%mor", ud)
        record.forget("%gra", ud)
    return record


def usable_items(file: Prepared, record: ChoiceRecord, ud: bool) -> dict[int, str]:
    """The chosen items. The tier can be edited, so one may be no item at all."""
    usable = {}
    for word, item in record.items("%mor", ud).items():
        if not is_terminator(record.words[word]) and all("|" in c[1:-1] for c in chunks(item)):
            usable[word] = item
        else:
            cause = (
                f'"{item}" on {CHOICE_TIER} is no item for "{record.words[word]}", and is ignored.'
            )
            file.note(record.utterance, cause, "Correct it or delete it.")
            file.report.choices -= 1
    return usable


def with_chosen_arcs(
    tree: Tree, record: ChoiceRecord, places: WordPlaces, items: Items, ud: bool
) -> Tree:
    parts = word_parts(places, items)
    # MEGRASP divides a malformed item in its own way.
    return record.corrected(tree, parts, "%gra", ud) if len(parts) == len(tree.heads) else tree


def places_in(record: ChoiceRecord, words: Sequence[str]) -> WordPlaces:
    """Where the record has each of these words."""
    if len(words) == len(record.words):
        return range(len(words))
    places = follow_words(list(map(_letters, words)), list(map(_letters, record.words)))
    return list(map(places.get, range(len(words))))


def _best_record(utterance: Utterance, tier: str | None) -> ChoiceRecord | None:
    """Of the ways to read the utterance, the one that is nearest to the recorded words."""
    texts = [as_meant(utterance.main), utterance.main, tier and utterance.body(tier)]
    recorded = set(utterance.items(CHOICE_TIER) or ())
    records = []
    for text in dict.fromkeys(filter(None, texts)):
        with suppress(TranscriptError):
            records.append(ChoiceRecord(utterance, mainline.words(text)))
    return min(records, key=lambda r: (len(r.lapsed), len(set(r.words) - recorded)), default=None)


def _letters(word: str) -> str:
    return "".join(filter(str.isalnum, word)).lower() or word
