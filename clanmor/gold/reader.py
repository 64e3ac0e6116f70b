"""Gold transcripts: each utterance's words with its %trn items and %grt tree."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from clanmor.chat.gra import read_tree
from clanmor.chat.item import chunks
from clanmor.chat.mainline import tokens
from clanmor.chat.selection import Selection
from clanmor.chat.side_by_side import side_by_side
from clanmor.chat.tokens import ON_MOR, Kind, Token
from clanmor.chat.transcript import Transcript, read
from clanmor.chat.utterance import Utterance
from clanmor.errors import Problem, TranscriptError
from clanmor.gold.conllu import read_conllu
from clanmor.stages import Items, Tree, Words
from clanmor.storage.files import PathName
from clanmor.storage.paths import find_files


class GoldUtterance(NamedTuple):
    path: Path | None
    line: int
    speaker: str
    words: Words | None
    """One for each item, or None if the main line and %trn do not line up."""
    items: Items
    tree: Tree | None
    """A head and label for each chunk, or None if %grt is missing or does not line up.
    It may still be ill formed."""


@dataclass
class Gold:
    utterances: list[GoldUtterance] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)


def read_gold(paths: Iterable[PathName], encoding: str | None = None) -> Gold:
    """Each utterance with %trn, and each CoNLL-U sentence, from files, folders or wildcards."""
    sources, missing = find_files(paths, suffixes=(".cha", ".conllu"))
    if missing:
        raise TranscriptError(*missing[0])
    gold = Gold()
    for source in sources:
        if source.path.suffix.lower() == ".conllu":
            sentences = read_conllu(source.path, gold.problems, encoding)
            gold.utterances += (GoldUtterance(source.path, s.line, "", *s[1:]) for s in sentences)
        else:
            transcript = read(source.path, encoding)
            gold.utterances += gold_utterances(transcript, gold.problems)
    return gold


def gold_utterances(transcript: Transcript, problems: list[Problem]) -> Iterator[GoldUtterance]:
    """Misalignments are added to `problems`."""
    for utterance in Selection().utterances(transcript):
        items = utterance.items("%trn")
        if not items:
            continue
        faults: list[TranscriptError] = []
        words = tree = None
        try:
            words = _aligned_words(utterance, items)
        except TranscriptError as fault:
            faults.append(fault)
        try:
            relations = utterance.items("%grt") or utterance.items("%xgrt")
            tree = gold_tree(items, relations) if relations else None
        except TranscriptError as fault:
            faults.append(fault)
        problems += (fault.at(transcript.path, utterance.line).problem for fault in faults)
        yield GoldUtterance(transcript.path, utterance.line, utterance.speaker, words, items, tree)


def gold_tree(items: Items, relations: Items) -> Tree:
    return read_tree(relations, ("%trn", [c for item in items for c in chunks(item)]), "%grt")


def _aligned_words(utterance: Utterance, items: Items) -> Words:
    kept = [token for token in tokens(utterance.main) if not token.retraced]
    words = _texts(kept, ON_MOR)
    # Older gold also has items for 0-words and for xxx.
    for extra in ((), (Kind.OMITTED,), (Kind.UNTRANSCRIBED,), (Kind.OMITTED, Kind.UNTRANSCRIBED)):
        candidate = _texts(kept, ON_MOR + extra) if extra else words
        if len(candidate) == len(items) and _extras_line_up(candidate, items, words):
            return candidate
    rows = side_by_side((f"*{utterance.speaker}:", words), ("%trn:", items))
    raise TranscriptError(
        f"the main line has {len(words)} words and marks, but %trn has {len(items)} items.\n{rows}",
        remedy="  Correct %trn; until then it is skipped.",
    )


def _extras_line_up(candidate: Words, items: Items, ordinary: Words) -> bool:
    """Whether each 0-word and xxx faces an item of its own kind."""
    usual = set(ordinary)
    return all(
        word in usual or item.lstrip("*").startswith("0") or item.endswith(f"|{word}")
        for word, item in zip(candidate, items, strict=True)
    )


def _texts(found: list[Token], kinds: tuple[Kind, ...]) -> Words:
    return tuple(token.text for token in found if token.kind in kinds)
