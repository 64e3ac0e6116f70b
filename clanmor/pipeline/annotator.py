"""Running the chain on transcripts: each distinct utterance is analysed only once."""

import itertools
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache

from clanmor.chat.gra import chunk_count, tree_items
from clanmor.chat.selection import Selection
from clanmor.chat.tokens import SEPARATORS
from clanmor.chat.transcript import Transcript
from clanmor.chat.utterance import Utterance, split_items
from clanmor.chat.wrap import wrap_gra, wrap_mor
from clanmor.errors import ClanmorError, TranscriptError
from clanmor.pipeline import capitals
from clanmor.pipeline.chain import Analysis, Chain, Stop
from clanmor.pipeline.intake import Intake, Prepared, Report, UnknownWord, has_ud_tiers, read_lines
from clanmor.stages import Tree, Words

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

    def prepare(self, transcript: Transcript) -> Prepared:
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
        prepared = Prepared(transcript, utterances, lines, report)
        self._look_up(prepared)
        return prepared

    def annotate(self, files: Sequence[Prepared]) -> None:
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
        was_ud = has_ud_tiers(file.utterances)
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
            file.report.other_scheme = has_ud_tiers(file.utterances) != was_ud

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


def _tiers(analysis: Analysis) -> _TierBodies:
    items, tree = analysis
    return wrap_mor(items) if items else None, _gra_body(tree) if tree else None


@lru_cache(maxsize=30_000)
def _gra_body(tree: Tree) -> str:
    return wrap_gra(tree_items(tree))
