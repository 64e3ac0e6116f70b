"""Where the review is, and where it goes next. A route never changes, so undo just keeps it."""

from collections.abc import Container, Sequence
from dataclasses import dataclass, replace

from clanmor.review.questions import Question


@dataclass(frozen=True)
class Route:
    """Words to visit in turn. A detour, such as a search, leads back to the route it left."""

    every: Sequence[Question]
    stops: Sequence[Question]
    """Those of `every` whose speaker is wanted."""
    done: int = 0
    passed: Question | None = None
    """Up to here, the utterances have been gone through or jumped over."""
    name: str = ""
    back: "Route | None" = None

    @property
    def question(self) -> Question | None:
        return self.stops[self.done] if self.done < len(self.stops) else None

    @property
    def main(self) -> "Route":
        return self.back.main if self.back else self

    def advanced(self) -> "Route":
        return replace(self, done=self.done + 1, passed=self.question)

    def resumed(self, decided: Container[Question]) -> "Route":
        """At the next stop. The main route passes the words that were decided on a detour."""
        if self.back:
            return self if self.question else self.back.resumed(decided)
        ahead = range(self.done, len(self.stops))
        return replace(
            self, done=next((n for n in ahead if self.stops[n] not in decided), ahead.stop)
        )

    def without(self, settled: Container[Question]) -> "Route":
        """For words that no longer need the visit."""
        ahead = [question for question in self.stops[self.done :] if question not in settled]
        every = [question for question in self.every if question not in settled]
        back = self.back and self.back.without(settled)
        return replace(self, every=every, stops=[*self.stops[: self.done], *ahead], back=back)

    def kept_to(self, speakers: frozenset[str]) -> "Route":
        """From its start again, as another speaker's words may lie behind."""
        back = self.back and self.back.kept_to(speakers)
        return Route(self.every, spoken_by(self.every, speakers), name=self.name, back=back)


def spoken_by(questions: Sequence[Question], speakers: frozenset[str]) -> Sequence[Question]:
    return [q for q in questions if q.utterance.speaker in speakers] if speakers else questions
