"""Running the chain on transcripts: each distinct utterance is analysed only once."""

import itertools
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING

from clanmor.chat.choices import CHOICE_TIER
from clanmor.chat.gra import chunk_count, tree_items
from clanmor.chat.tokens import SEPARATORS
from clanmor.chat.transcript import Transcript
from clanmor.chat.utterance import Utterance, split_items
from clanmor.chat.wrap import wrap_gra, wrap_mor
from clanmor.errors import ClanmorError, TranscriptError
from clanmor.grammar.folder import UD_MAPPING
from clanmor.pipeline import capitals
from clanmor.pipeline.chain import Analysis, Chain, Stop
from clanmor.pipeline.intake import (
    Intake,
    Prepared,
    Report,
    UnknownWord,
    has_ud_tiers,
    read_selected,
    refuse_other_scheme,
)
from clanmor.stages import Tree, Words

if TYPE_CHECKING:
    from clanmor.pipeline.corrections.reviser import Reviser, Revision

_REMEMBERED_WORDS = 1_000_000


_TierBodies = tuple[str | None, str | None]
"""The bodies of %mor and %gra."""


class Annotator:
    """Call `prepare` for each transcript, and then `annotate` for many at once."""

    def __init__(self, chain: Chain, intake: Intake | None = None) -> None:
        self.chain = chain
        self.intake = intake or Intake()
        self._known: dict[Words, _TierBodies] = {}
        self._known_words = 0
        self._ordinary: set[str] = set()
        """The words met so far that the grammar knows."""

    def prepare(self, transcript: Transcript, selected: list[Utterance] | None = None) -> Prepared:
        """`selected` is for a caller that has shared out the utterances between grammars."""
        if selected is None:
            selected = self.intake.selection.utterances(transcript)
        utterances, _, lines, slips = read_selected(
            transcript, selected, self.intake.tier, self.chain.reads_literally
        )
        report = Report(notices=[*transcript.notices, *slips])
        if self.intake.update and self.chain.folder.file(UD_MAPPING):
            refuse_other_scheme(transcript, utterances, self.chain.options.ud)
        lexicon = self.chain.lexicon
        if self.intake.fold_capitals:
            lower_case = capitals.capitalised_common_words(lines, transcript, lexicon)
            lines = capitals.folded(lines, lower_case)
        else:
            report.sentence_capitals = capitals.has_sentence_capitals(lines, transcript, lexicon)
        prepared = Prepared(transcript, utterances, lines, report)
        self._look_up(prepared)
        return prepared

    def annotate(self, files: Sequence[Prepared]) -> None:
        self._forget_if_full()
        known = self._known
        revisions = list(map(self._revisions, files))
        plain = list(map(_without, files, revisions))
        lines = itertools.chain.from_iterable(file.lines for file in plain)
        new = list(dict.fromkeys(itertools.filterfalse(known.__contains__, lines)))
        known.update(zip(new, map(_tiers, self.chain.run(new)), strict=True))
        self._known_words += sum(map(len, new))
        if any(revisions):
            self._reviser.finish([each for some in revisions for each in some.values()])
        for file, others, revised in zip(files, plain, revisions, strict=True):
            was_ud = has_ud_tiers(file.utterances)
            self._write(
                file, zip(others.utterances, map(known.__getitem__, others.lines), strict=True)
            )
            if revised:
                self._write_revised(file, revised.values())
            # The new tiers are judged too, since a classic grammar may call its nouns `noun`.
            if was_ud is not None and was_ud != self.chain.options.ud:
                file.report.other_scheme = has_ud_tiers(file.utterances) != was_ud

    @cached_property
    def _reviser(self) -> "Reviser":
        from clanmor.pipeline.corrections.reviser import Reviser

        return Reviser(self.chain)

    def _revisions(self, file: Prepared) -> dict[int, "Revision"]:
        """By number, the utterances whose result depends on more than their words."""
        utterances = file.utterances
        numbers = {n for n, utterance in enumerate(utterances) if CHOICE_TIER in utterance.raw}
        if self.intake.update:
            numbers.update(n for n, u in enumerate(utterances) if "%mor" in u.raw.lower())
        if getattr(self.chain.tagger, "has_brill_rules", False):
            numbers.update(n for n, u in enumerate(utterances) if self._reviser.hides_words(u))
        return {n: self._reviser.start(file, n, self.intake) for n in sorted(numbers)}

    def _look_up(self, file: Prepared) -> None:
        """Count the words, and place the unknown ones."""
        transcript, utterances, lines, report = file
        lexicon = self.chain.lexicon
        unknown: set[str] = set()
        vocabulary = Counter(itertools.chain.from_iterable(lines))
        report.words += vocabulary.total()
        for word in list(itertools.filterfalse(self._ordinary.__contains__, vocabulary)):
            try:
                item = lexicon[word]
            except ClanmorError as error:
                # A word that exhausts the grammar fails its own file, not the whole batch.
                line = next(u.line for u, w in zip(utterances, lines, strict=True) if word in w)
                raise TranscriptError(str(error), transcript.path, line) from None
            if not item or item == word or word in SEPARATORS:
                report.words -= vocabulary[word]
            else:
                (unknown if item.startswith("?|") else self._ordinary).add(word)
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

    def _write(self, file: Prepared, pairs: Iterable[tuple[Utterance, _TierBodies]]) -> None:
        if self.chain.tagger and self.chain.parser:
            after = self.intake.tier
            for utterance, (mor, gra) in pairs:
                utterance.put_analysis(mor, gra, after)
        else:
            for utterance, (mor, _) in pairs:
                file.report.stale_gra += self._write_mor_only(utterance, mor)

    def _write_revised(self, file: Prepared, revisions: Collection["Revision"]) -> None:
        for revision in revisions:
            utterance, result = revision.utterance, revision.result
            if result and result.tree and result.items == revision.old:
                utterance.put_gra(_gra_body(result.tree))
            elif result:
                self._write(file, [(utterance, _tiers(result))])
        # A word that has an item from a person is no longer a task for the user.
        if file.report.unknown:
            spelling = self.chain.lexicon.spelling
            settled = Counter(
                (revision.utterance.line, spelling(revision.words[place]))
                for revision in revisions
                for place in revision.constraints.fixed
            )
            found, file.report.unknown = file.report.unknown, []
            for unknown in found:
                settled[unknown.line, unknown.word] -= 1
                if settled[unknown.line, unknown.word] < 0:
                    file.report.unknown.append(unknown)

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
            self._ordinary.clear()
            # Short utterances are the ones that recur.
            short = [words for words in self._known if len(words) <= 4][: _REMEMBERED_WORDS // 8]
            self._known = {words: self._known[words] for words in short}
            self._known_words = sum(map(len, short))


def _without(file: Prepared, numbers: Collection[int]) -> Prepared:
    if not numbers:
        return file
    others = [number for number in range(len(file.lines)) if number not in numbers]
    return file._replace(
        utterances=[file.utterances[n] for n in others], lines=[file.lines[n] for n in others]
    )


def _tiers(analysis: Analysis) -> _TierBodies:
    items, tree = analysis
    return wrap_mor(items) if items else None, _gra_body(tree) if tree else None


@lru_cache(maxsize=30_000)
def _gra_body(tree: Tree) -> str:
    return wrap_gra(tree_items(tree))
