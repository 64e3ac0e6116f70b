"""Where a sample's %mor comes from: the file if it can, and otherwise a tagging in memory."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from clanmor.chat.notation import is_mostly_ud, layers
from clanmor.chat.selection import Selection, precode
from clanmor.chat.transcript import Transcript
from clanmor.chat.utterance import TIER, Utterance, split_items
from clanmor.errors import GrammarError, Problem
from clanmor.grammar.catalog import choose_grammar
from clanmor.measures.morphemes import Count
from clanmor.measures.sampling import Sampling, main_language
from clanmor.pipeline.annotator import Annotator
from clanmor.pipeline.batch import Settings
from clanmor.pipeline.chain import Chain

IN_MEMORY = "in memory"

_COMMON_UD_CLASSES = ("noun|", "verb|", "pron|", "intj|")
_TIERS_SAMPLED = 8


class SampleTiers(NamedTuple):
    bodies: list[str | None]
    origin: str
    """The tier's name, or `IN_MEMORY`."""
    is_ud: bool = False
    grammar: str = ""
    replaces_ud: bool = False
    sentence_capitals: bool = False


class TaggedCopy(NamedTuple):
    transcript: Transcript
    grammar: str
    sentence_capitals: bool
    notices: list[Problem]


class MemoryTagger:
    """Tags copies of transcripts as `mor` would. A grammar is loaded when it is first needed."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._loaded: dict[Path, tuple[Annotator, list[Problem]]] = {}

    def tag(self, original: Transcript, sampling: Sampling) -> TaggedCopy:
        """The main language, unless the sampling names others."""
        transcript = Transcript(str(original), original.path)
        for utterance in transcript.utterances:
            if "%" in utterance.raw:
                utterance.put_analysis(None, None)
        grammars, capitals, notices = [], False, []
        for language, selection in _passes(transcript, sampling):
            try:
                path = choose_grammar(self._settings.grammar, language)
            except GrammarError as error:
                raise error.at(transcript.path) from None
            annotator, about_grammar = self._annotator(path)
            annotator.intake = replace(self._settings.intake, selection=selection)
            prepared = annotator.prepare(transcript)
            annotator.annotate([prepared])
            grammars.append(path.resolve().name)
            capitals |= prepared.report.sentence_capitals
            notices += about_grammar
        return TaggedCopy(transcript, ", ".join(dict.fromkeys(grammars)), capitals, notices)

    def _annotator(self, path: Path) -> tuple[Annotator, list[Problem]]:
        if path not in self._loaded:
            chain = Chain(self._settings.folder(path), self._settings.options)
            self._loaded[path] = Annotator(chain), chain.load()
        return self._loaded[path]


class FileTiers:
    """The %mor of one transcript, for any of its samples."""

    def __init__(self, transcript: Transcript, sampling: Sampling, tagger: MemoryTagger) -> None:
        self.notices: list[Problem] = []
        self._transcript, self._sampling, self._tagger = transcript, sampling, tagger
        self._name, self._bodies = _own_tiers(transcript)
        usual, pairs = (
            main_language(transcript),
            zip(transcript.utterances, self._bodies, strict=True),
        )
        tagged = (precode(utterance.main) or usual for utterance, body in pairs if body)
        self.is_tagged = any(map(sampling.takes_language, tagged))
        """In a language that is to be measured: `mor` tags one at a time."""

    def own(self, places: Sequence[int]) -> SampleTiers:
        """As they stand in the file."""
        bodies = [self._bodies[place] for place in places]
        return SampleTiers(bodies, self._name, _is_ud(bodies, self._mostly_ud))

    def for_count(self, places: Sequence[int], count: Count) -> SampleTiers:
        own = self.own(places)
        if self.is_tagged and (count is Count.CAPPED or not own.is_ud):
            return own
        replaces_ud = self.is_tagged
        copy = self._copy
        bodies = [_mor(copy.transcript.utterances[place]) for place in places]
        return SampleTiers(
            bodies, IN_MEMORY, False, copy.grammar, replaces_ud, copy.sentence_capitals
        )

    @cached_property
    def _mostly_ud(self) -> bool:
        return is_mostly_ud(_sampled_items(self._bodies))

    @cached_property
    def _copy(self) -> TaggedCopy:
        try:
            copy = self._tagger.tag(self._transcript, self._sampling)
        except GrammarError as error:
            if not self.is_tagged:
                raise
            cause, path, line, remedy = error.problem
            remedy += " Or count the file's UD tiers as they stand, with --count capped."
            raise GrammarError(cause, path, line, remedy.lstrip()) from None
        self.notices += copy.notices
        return copy


def _passes(transcript: Transcript, sampling: Sampling) -> list[tuple[str, Selection]]:
    usual = main_language(transcript)
    passes = [(usual, Selection())]
    if sampling.selection.languages or sampling.selection.not_languages:
        precodes = dict.fromkeys(precode(utterance.main) for utterance in transcript.utterances)
        passes += [(code, Selection(languages=(code,))) for code in precodes if code]
    return [(language, chosen) for language, chosen in passes if sampling.takes_language(language)]


def _own_tiers(transcript: Transcript) -> tuple[str, list[str | None]]:
    """%mor, or in a file with none, its gold or other such tier."""
    bodies = list(map(_mor, transcript.utterances))
    if any(bodies):
        return "%mor", bodies
    for layer in layers(transcript):
        if any(tiers.items for tiers in layer):
            return layer[0].mor_name, [t.utterance.body(t.mor_name) for t in layer]
    return "", bodies


def _mor(utterance: Utterance) -> str | None:
    """Several times quicker than `body`, for the tier as it is nearly always written."""
    start = utterance.raw.find("\n%mor:")
    tier = TIER.match(utterance.raw, start + 1) if start >= 0 else None
    return tier[2] if tier else utterance.body("%mor")


def _is_ud(bodies: Sequence[str | None], file_is_ud: bool) -> bool:
    """One UD tier among classic ones is enough, as its features would count as morphemes."""
    tiers = list(filter(None, bodies))
    text = " ".join(tiers)
    if any(name in text for name in _COMMON_UD_CLASSES):
        return any(is_mostly_ud(split_items(tier)) for tier in tiers)
    # The file's scheme has the casting vote, for a speaker whose few items fit either.
    return is_mostly_ud([*_sampled_items(tiers), *["noun|x"] * file_is_ud])


def _sampled_items(bodies: Sequence[str | None]) -> list[str]:
    tiers = list(filter(None, bodies))
    return " ".join(tiers[:: len(tiers) // _TIERS_SAMPLED + 1]).split()
