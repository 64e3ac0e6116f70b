"""Which utterances a command works on: by speaker, role, @ID, language and postcode."""

import re
from dataclasses import dataclass

from clanmor.chat.transcript import Participant, Transcript
from clanmor.chat.utterance import Utterance
from clanmor.chat.wildcards import star_pattern

_PRECODE = re.compile(r"\[-\s+([^\[\]]*)\]")
_POSTCODE = re.compile(r"\[\+\s+([^\[\]]*)\]")


def precode(main: str) -> str | None:
    """The language that a main line is marked with, in lower case."""
    match = _PRECODE.search(main) if "[-" in main else None
    return match[1].strip().lower() if match else None


def has_precodes(utterances: list[Utterance]) -> bool:
    """A quick test, which may be true when there is none."""
    text = "".join([utterance.main for utterance in utterances])
    return "[" in text and "[-" in text


@dataclass(frozen=True)
class Selection:
    """Speakers are named as in CLAN: `*CHI` (a prefix), `#Mother` or `@ID=*|Mother|*`."""

    speakers: tuple[str, ...] = ()
    not_speakers: tuple[str, ...] = ()
    languages: tuple[str, ...] = ()
    not_languages: tuple[str, ...] = ()
    postcodes: tuple[str, ...] = ()
    not_postcodes: tuple[str, ...] = ()

    def utterances(self, transcript: Transcript) -> list[Utterance]:
        chosen = transcript.utterances
        if self.speakers or self.not_speakers:
            wanted = {p.code for p in _speakers(transcript) if self.takes_speaker(p)}
            chosen = [utterance for utterance in chosen if utterance.speaker in wanted]
        if self.postcodes or self.not_postcodes:
            chosen = [utterance for utterance in chosen if self.takes_postcodes(utterance.main)]
        if self.languages or self.not_languages:
            return [u for u in chosen if self._takes_language(precode(u.main))]
        return [u for u in chosen if precode(u.main) is None] if has_precodes(chosen) else chosen[:]

    def language(self, transcript: Transcript | None = None) -> str | None:
        """The language being worked on, which picks the grammar when none is named."""
        named = [code for code in self.languages if "*" not in code]
        return next(iter(named or (transcript.languages if transcript else [])), None)

    def matched_speakers(self, transcript: Transcript) -> set[str]:
        """The speaker patterns that fit someone here; the rest may be typing errors."""
        patterns = self.speakers + self.not_speakers
        people = _speakers(transcript) if patterns else []
        return {pattern for pattern in patterns if any(_is(p, pattern) for p in people)}

    def takes_speaker(self, speaker: Participant) -> bool:
        if any(_is(speaker, pattern) for pattern in self.not_speakers):
            return False
        return not self.speakers or any(_is(speaker, pattern) for pattern in self.speakers)

    def _takes_language(self, language: str | None) -> bool:
        named = self.languages or self.not_languages
        listed = language is not None and any(_matches(language, code) for code in named)
        return listed == bool(self.languages)

    def takes_postcodes(self, main: str) -> bool:
        codes = [code.strip() for code in _POSTCODE.findall(main)]

        def has(patterns: tuple[str, ...]) -> bool:
            return any(_matches(code, pattern) for code in codes for pattern in patterns)

        return not has(self.not_postcodes) and (not self.postcodes or has(self.postcodes))


def _speakers(transcript: Transcript) -> list[Participant]:
    codes = {utterance.speaker for utterance in transcript.utterances}
    return [transcript.participants.get(code) or Participant(code) for code in codes]


def _is(speaker: Participant, pattern: str) -> bool:
    if pattern.startswith("#"):
        return _matches(speaker.role, pattern[1:])
    if pattern.upper().startswith("@ID="):
        return bool(speaker.id) and _matches(speaker.id, pattern[4:])
    code = pattern.removeprefix("*")
    return _matches(speaker.code, code[:-1] if code.endswith(":") else code + "*")


def _matches(text: str, pattern: str) -> bool:
    """Only `*` is a wildcard, and case is ignored."""
    return bool(star_pattern(pattern.lower()).match(text.lower()))
