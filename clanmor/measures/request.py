"""What a user asks to have measured, and the settings that follow from it."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from clanmor.chat.selection import Selection
from clanmor.errors import UsageError
from clanmor.grammar.catalog import find_grammar, named_grammar
from clanmor.measures.figures import MATTR_WINDOW
from clanmor.measures.morphemes import Count
from clanmor.measures.sampling import Sampling
from clanmor.measures.turns import Counting
from clanmor.pipeline.batch import Settings
from clanmor.pipeline.chain import Options, Stop
from clanmor.pipeline.intake import Intake

ROW_KINDS = ("speaker", "task", "utterance")


@dataclass(frozen=True)
class Measuring:
    """Everything that a worker process needs to know."""

    counting: Counting = field(default_factory=Counting)
    sampling: Sampling = field(default_factory=Sampling)
    tagging: Settings = field(default_factory=Settings)
    window: int = MATTR_WINDOW
    traced: bool = False


@dataclass(frozen=True)
class Request:
    """The choices that `clanmor measure` and `clanmor.measure` share, as a user gives them."""

    count: str = Count.CLASSIC
    per: str = "speaker"
    speakers: Sequence[str] = ()
    roles: Sequence[str] = ()
    tasks: Sequence[str] = ()
    languages: Sequence[str] = ()
    postcodes: Sequence[str] = ()
    without_postcodes: Sequence[str] = ()
    mattr_window: int = MATTR_WINDOW
    grammar: str | None = None
    best: bool = False
    fold_capitals: bool = False
    encoding: str | None = None

    def settings(self) -> Measuring:
        for name, value, choices in (
            ("count", self.count, list(Count)),
            ("per", self.per, ROW_KINDS),
        ):
            if value not in choices:
                raise UsageError(
                    f'{name} cannot be "{value}".', remedy=f"Use {', '.join(choices)}."
                )
        if self.mattr_window < 2:
            raise UsageError("MATTR's window must be at least 2 tokens.")
        if named := named_grammar(self.grammar):
            find_grammar(named)
        # To `Selection`, a colon makes a speaker's code whole, and not a prefix.
        speakers = [f"{code.strip(':')}:" for code in _names(self.speakers)]
        speakers += [f"#{role.replace(' ', '_')}" for role in _names(self.roles)]
        selection = Selection(
            speakers=tuple(speakers),
            languages=_names(self.languages),
            postcodes=_names(self.postcodes),
            not_postcodes=_names(self.without_postcodes),
        )
        options = Options(stop=Stop.BEFORE_PARSER, best=self.best)
        return Measuring(
            Counting(Count(self.count)),
            Sampling(selection, tuple(self.tasks), self.per == "task"),
            Settings(
                self.grammar, options, Intake(fold_capitals=self.fold_capitals), self.encoding
            ),
            self.mattr_window,
            traced=self.per == "utterance",
        )


def _names(given: Sequence[str]) -> tuple[str, ...]:
    """Also from a list with commas, or from a code as CHAT writes it: `[+ bch]`, `[- spa]`."""
    names = (name.strip().strip("[]+- ") for text in given for name in text.split(","))
    return tuple(filter(None, names))
