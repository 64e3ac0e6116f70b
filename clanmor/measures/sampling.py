"""Dividing a transcript into samples: one for each speaker, or for each speaker and task."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from clanmor.chat.selection import Selection, precode
from clanmor.chat.transcript import Participant, Transcript
from clanmor.chat.wildcards import star_pattern
from clanmor.grammar.catalog import DEFAULT_LANGUAGE
from clanmor.measures.tasks import tasks_of


class Sample(NamedTuple):
    """Utterances are given by their places in the transcript."""

    speaker: Participant
    task: str
    places: list[int]
    unselected: set[int]


@dataclass(frozen=True)
class Sampling:
    """Unlike in tagging, utterances of every language are taken unless some are named."""

    selection: Selection = field(default_factory=Selection)
    tasks: tuple[str, ...] = ()
    per_task: bool = False

    def samples(self, transcript: Transcript) -> Iterator[Sample]:
        tasks = tasks_of(transcript) if self.tasks or self.per_task else []
        unselected = self._unselected(transcript, tasks)
        for speaker, places in self._speakers(transcript):
            parts = (
                self._by_task(places, tasks) if self.per_task else {"; ".join(self.tasks): places}
            )
            for task, part in parts.items():
                yield Sample(speaker, task, part, unselected.intersection(part))

    def takes_language(self, language: str) -> bool:
        named, not_named = self.selection.languages, self.selection.not_languages
        return (not named or _fits(language, named)) and not _fits(language, not_named)

    def matched_tasks(self, transcript: Transcript) -> set[str]:
        """The patterns that fit a task here; the rest may be typing errors."""
        names = set().union(*tasks_of(transcript)) if self.tasks else set()
        return {pattern for pattern in self.tasks for name in names if _fits(name, (pattern,))}

    def _speakers(self, transcript: Transcript) -> Iterator[tuple[Participant, list[int]]]:
        """Those who speak, in the order of @Participants."""
        places: dict[str, list[int]] = {code: [] for code in transcript.participants}
        for place, utterance in enumerate(transcript.utterances):
            places.setdefault(utterance.speaker, []).append(place)
        for code, own in places.items():
            speaker = transcript.participants.get(code) or Participant(code)
            if own and self.selection.takes_speaker(speaker):
                yield speaker, own

    def _by_task(self, places: list[int], tasks: list[tuple[str, ...]]) -> dict[str, list[int]]:
        """An utterance of a task within a task belongs to both."""
        parts: dict[str, list[int]] = {}
        for place in places:
            for task in tasks[place] or ("",):
                parts.setdefault(task, []).append(place)
        return {t: part for t, part in parts.items() if not self.tasks or _fits(t, self.tasks)}

    def _unselected(self, transcript: Transcript, tasks: list[tuple[str, ...]]) -> set[int]:
        selection, mains = self.selection, [u.main for u in transcript.utterances]
        found: set[int] = set()
        if selection.postcodes or selection.not_postcodes:
            found.update(n for n, main in enumerate(mains) if not selection.takes_postcodes(main))
        if selection.languages or selection.not_languages:
            usual = main_language(transcript)
            languages = (precode(main) or usual for main in mains)
            found.update(n for n, code in enumerate(languages) if not self.takes_language(code))
        if self.tasks:
            wanted = {names for names in set(tasks) if any(_fits(n, self.tasks) for n in names)}
            found.update(n for n, names in enumerate(tasks) if names not in wanted)
        return found


def main_language(transcript: Transcript) -> str:
    """That of the utterances with no precode."""
    return next(iter(transcript.languages), DEFAULT_LANGUAGE)


def _fits(name: str, patterns: tuple[str, ...]) -> bool:
    return any(star_pattern(pattern.lower()).match(name.lower()) for pattern in patterns)
