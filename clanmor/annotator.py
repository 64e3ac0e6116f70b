"""Running the chain on transcripts: each distinct utterance is analysed only once."""

import itertools
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from clanmor import capitals
from clanmor.chat import limits, mainline
from clanmor.chat.chunks import SEPARATORS
from clanmor.chat.gra import chunk_count, tree_items
from clanmor.chat.selection import Selection
from clanmor.chat.transcript import Transcript
from clanmor.chat.utterance import Utterance, split_items
from clanmor.chat.wrap import wrap_gra, wrap_mor
from clanmor.check.notation import is_mostly_ud
from clanmor.errors import ClanmorError, Problem, TranscriptError
from clanmor.grammar import UD_MAPPING
from clanmor.pipeline import Analysis, Chain, Stop
from clanmor.stages import Items, Tree, Words

_REMEMBERED_WORDS = 1_000_000
_SCHEME_SAMPLE = 20


@dataclass(frozen=True)
class Intake:
    """Which words of a transcript go to the chain."""

    selection: Selection = field(default_factory=Selection)
    tier: str | None = None
    """A dependent tier to read in place of the main line."""
    fold_capitals: bool = False
    keep_mor: bool = False
    """Parse the %mor that is there, and do not tag."""


class UnknownWord(NamedTuple):
    word: str
    line: int
    utterance: int
    """Counted from 1 over all the main tiers of the file."""


@dataclass
class Report:
    """What was found and done in one transcript."""

    words: int = 0
    unknown: list[UnknownWord] = field(default_factory=list)
    vocabulary: Counter[str] = field(default_factory=Counter)
    """How often each token occurs; counted only if some word is unknown, to rank its spellings."""
    stale_gra: int = 0
    """Old %gra tiers that do not fit the new %mor: removed, unless the user stopped the chain."""
    precoded: int = 0
    """Utterances passed over for their language precode, when no flag said what to do with them."""
    other_scheme: bool = False
    sentence_capitals: bool = False
    notices: list[Problem] = field(default_factory=list)


_Tiers = tuple[str | None, str | None]
"""The bodies of %mor and %gra."""


class Prepared(NamedTuple):
    """A transcript that has passed every step that can fail."""

    transcript: Transcript
    utterances: list[Utterance]
    lines: list[Words]
    report: Report


class Annotator:
    """Call `prepare` for each transcript, and then `annotate` for many at once."""

    def __init__(self, chain: Chain, intake: Intake | None = None) -> None:
        self.chain = chain
        self.intake = intake or Intake()
        self._known: dict[Words, _Tiers] = {}
        self._known_words = 0

    def prepare(self, transcript: Transcript) -> Prepared:
        if self.intake.keep_mor:
            return self._prepare_parsing(transcript)
        utterances, lines = read_lines(transcript, self.intake)
        report = Report(notices=list(transcript.notices))
        if self.intake.selection == Selection() and not self.intake.tier:
            report.precoded = len(transcript.utterances) - len(utterances)
        lexicon = self.chain.lexicon
        if self.intake.fold_capitals:
            lower_case = capitals.capitalised_common_words(lines, transcript, lexicon)
            lines = capitals.folded(lines, lower_case)
        else:
            report.sentence_capitals = capitals.has_sentence_capitals(lines, transcript, lexicon)
        self._look_up(Prepared(transcript, utterances, lines, report))
        return Prepared(transcript, utterances, lines, report)

    def annotate(self, files: Sequence[Prepared]) -> None:
        if self.intake.keep_mor:
            self._parse_existing(files)
            return
        self._forget_if_full()
        known = self._known
        new = list({words: None for file in files for words in file.lines if words not in known})
        known.update(zip(new, map(_tiers, self.chain.run(new)), strict=True))
        self._known_words += sum(map(len, new))
        for file in files:
            self._write(file)

    def _look_up(self, file: Prepared) -> None:
        """Count the words, and place the unknown ones."""
        transcript, utterances, lines, report = file
        lexicon = self.chain.lexicon
        unknown = set()
        vocabulary = Counter(itertools.chain.from_iterable(lines))
        for word, times in vocabulary.items():
            try:
                item = lexicon[word]
            except ClanmorError as error:
                # A word that exhausts the grammar fails its own file, not the whole batch.
                line = next(u.line for u, w in zip(utterances, lines, strict=True) if word in w)
                raise TranscriptError(str(error), transcript.path, line) from None
            if item and item != word and word not in SEPARATORS:
                report.words += times
                if item.startswith("?|"):
                    unknown.add(word)
        if unknown:
            report.vocabulary = vocabulary
            numbers = {id(u): number for number, u in enumerate(transcript.utterances, 1)}
            report.unknown = [
                UnknownWord(lexicon.spelling(word), utterance.line, numbers[id(utterance)])
                for utterance, words in zip(utterances, lines, strict=True)
                if not unknown.isdisjoint(words)
                for word in words
                if word in unknown
            ]

    def _write(self, file: Prepared) -> None:
        was_ud = _is_ud(file.utterances)
        pairs = zip(file.utterances, map(self._known.__getitem__, file.lines), strict=True)
        if self.chain.tagger and self.chain.parser:
            after = self.intake.tier
            for utterance, (mor, gra) in pairs:
                utterance.put_analysis(mor, gra, after)
        else:
            for utterance, (mor, _) in pairs:
                file.report.stale_gra += self._write_mor_only(utterance, mor)
        # The new tiers are judged too, since a classic grammar may call its nouns `noun`.
        if was_ud is not None and was_ud != self.chain.options.ud:
            file.report.other_scheme = _is_ud(file.utterances) != was_ud

    def _write_mor_only(self, utterance: Utterance, mor: str | None) -> bool:
        """Returns whether an old %gra no longer fits."""
        if mor is None:
            utterance.remove_tier("%mor")
        else:
            utterance.put_tier("%mor", mor, self.intake.tier)
        gra = utterance.items("%gra")
        if gra is None or self.chain.options.stop is Stop.BEFORE_TAGGER:
            return False
        stale = len(gra) != chunk_count(split_items(mor or ""))
        if stale and self.chain.options.stop is None:
            utterance.remove_tier("%gra")
        return stale

    def _forget_if_full(self) -> None:
        if self._known_words > _REMEMBERED_WORDS:
            # Short utterances are the ones that recur.
            short = [words for words in self._known if len(words) <= 4][: _REMEMBERED_WORDS // 8]
            self._known = {words: self._known[words] for words in short}
            self._known_words = sum(map(len, short))

    def _prepare_parsing(self, transcript: Transcript) -> Prepared:
        selected = self.intake.selection.utterances(transcript)
        tiers: list[Items] = [utterance.items("%mor") or () for utterance in selected]
        for utterance, items in zip(selected, tiers, strict=True):
            if len(items) > limits.UTTERANCE_WORDS:
                cause = f"this %mor is over the limit of {limits.UTTERANCE_WORDS:,} items."
                raise TranscriptError(
                    cause, transcript.path, utterance.line, "Divide the utterance."
                )
        if selected and not any(tiers):
            remedy = "Tag the file without --keep-mor."
            raise TranscriptError("there is no %mor to parse.", transcript.path, remedy=remedy)
        has_both = self.chain.folder.file(UD_MAPPING)
        if has_both and _is_ud(selected) not in (None, self.chain.options.ud):
            remedy = "Leave out --ud." if self.chain.options.ud else "Add --ud."
            raise TranscriptError(
                "its %mor is in the other scheme.", transcript.path, remedy=remedy
            )
        if self.chain.options.ud:
            lines = read_lines(transcript, self.intake)[1]
            tiers = list(map(self.chain.parser_input, lines, tiers))
        return Prepared(transcript, selected, tiers, Report(notices=list(transcript.notices)))

    def _parse_existing(self, files: Sequence[Prepared]) -> None:
        trees = iter(self.chain.parse([items for file in files for items in file.lines if items]))
        for file in files:
            for utterance, items in zip(file.utterances, file.lines, strict=True):
                if items:
                    utterance.put_gra(wrap_gra(tree_items(next(trees))))
                    file.report.words += sum("|" in item for item in items)
                else:
                    utterance.remove_tier("%gra")


def read_lines(transcript: Transcript, intake: Intake) -> tuple[list[Utterance], list[Words]]:
    """The selected utterances, and the words of each."""
    utterances = intake.selection.utterances(transcript)
    if intake.tier:
        utterances = [u for u in utterances if u.body(intake.tier) is not None]
    lines = []
    for utterance in utterances:
        text = utterance.body(intake.tier) or "" if intake.tier else utterance.main
        try:
            lines.append(mainline.words(text))
        except TranscriptError as error:
            raise error.at(transcript.path, utterance.line) from None
    return utterances, lines


def _tiers(analysis: Analysis) -> _Tiers:
    items, tree = analysis
    return wrap_mor(items) if items else None, _gra_body(tree) if tree else None


@lru_cache(maxsize=30_000)
def _gra_body(tree: Tree) -> str:
    return wrap_gra(tree_items(tree))


def _is_ud(utterances: list[Utterance]) -> bool | None:
    """The scheme of the first %mor tiers, if there are any."""
    tagged = (u.items("%mor") or () for u in utterances if "%mor" in u.raw)
    items = [item for tier in itertools.islice(tagged, _SCHEME_SAMPLE) for item in tier]
    return is_mostly_ud(items) if items else None
