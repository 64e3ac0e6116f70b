"""Gold transcripts: each utterance's words with its %trn items and %grt tree."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from clanmor.chat import mainline
from clanmor.chat.alignment import align_utterance, line_as_tagged, parting
from clanmor.chat.gra import read_tree
from clanmor.chat.item import chunks
from clanmor.chat.notation import relation_tiers
from clanmor.chat.selection import Selection
from clanmor.chat.side_by_side import side_by_side
from clanmor.chat.transcript import Transcript, read
from clanmor.chat.utterance import Utterance
from clanmor.errors import Problem, TranscriptError
from clanmor.gold.conllu import read_conllu
from clanmor.stages import Items, Tree, Words
from clanmor.storage.files import PathName
from clanmor.storage.paths import find_files

SUFFIXES = (".cha", ".conllu")


class GoldUtterance(NamedTuple):
    path: Path | None
    line: int
    speaker: str
    words: Words | None
    """One for each item, or None if the main line and %trn do not line up. In older gold they
    include 0-words, xxx and quotation marks, and in the oldest they lack the commas."""
    items: Items
    tree: Tree | None
    """A head and label for each chunk, or None if %grt is missing or does not line up.
    It may still be ill formed."""
    main: Words = ()
    """The words that the chain would be given."""


@dataclass
class Gold:
    utterances: list[GoldUtterance] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)

    def read(self, path: Path, encoding: str | None = None) -> None:
        """Add each utterance with %trn, or each sentence of a CoNLL-U file."""
        if path.suffix.lower() == ".conllu":
            for line, words, items, tree in read_conllu(path, self.problems, encoding):
                self.utterances.append(GoldUtterance(path, line, "", words, items, tree, words))
        else:
            self.utterances += gold_utterances(read(path, encoding), self.problems)


def read_gold(paths: Iterable[PathName], encoding: str | None = None) -> Gold:
    """From files, folders or wildcards. The first that cannot be read stops it."""
    sources, missing = find_files(paths, suffixes=SUFFIXES)
    if missing:
        raise TranscriptError(*missing[0])
    gold = Gold()
    for source in sources:
        gold.read(source.path, encoding)
    return gold


def gold_utterances(transcript: Transcript, problems: list[Problem]) -> Iterator[GoldUtterance]:
    """Misalignments are added to `problems`."""
    for utterance in Selection().utterances(transcript):
        items = utterance.items("%trn")
        if not items:
            continue
        faults: list[TranscriptError] = []
        words = tree = None
        main: Words = ()
        try:
            main = mainline.words(line_as_tagged(utterance.main, items))
            words = _aligned_words(utterance, main, items)
        except TranscriptError as fault:
            faults.append(fault)
        try:
            relations = next(filter(None, map(utterance.items, relation_tiers("%trn"))), None)
            tree = gold_tree(items, relations) if relations else None
        except TranscriptError as fault:
            faults.append(fault)
        problems += (fault.at(transcript.path, utterance.line).problem for fault in faults)
        yield GoldUtterance(
            transcript.path, utterance.line, utterance.speaker, words, items, tree, main
        )


def gold_tree(items: Items, relations: Items) -> Tree:
    return read_tree(relations, ("%trn", [c for item in items for c in chunks(item)]), "%grt")


def _aligned_words(utterance: Utterance, main: Words, items: Items) -> Words:
    if pairs := align_utterance(utterance, items):
        return tuple(pair.token.text for pair in pairs)
    rows = side_by_side((f"*{utterance.speaker}:", main), ("%trn:", items), parting(main, items))
    cause = f"the main line has {len(main)} words and marks, but %trn has {len(items)} items"
    if len(main) == len(items):
        cause = "the main line and %trn are out of step"
    raise TranscriptError(f"{cause}.\n{rows}", remedy="  Correct %trn; until then it is skipped.")
