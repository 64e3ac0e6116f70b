"""The utterances that MEGRASP can learn from."""

from collections.abc import Callable, Sequence
from pathlib import Path

from clanmor.chat.utterance import Utterance
from clanmor.errors import ModelError, Problem, TranscriptError
from clanmor.parser.megrasp.tiers import TierNames, is_undecided
from clanmor.parser.megrasp.tokens import MegraspToken
from clanmor.stages import Tree


class MegraspGold:
    def __init__(self, tiers: TierNames, report: Callable[[Problem], None]) -> None:
        self._tiers, self._report = tiers, report
        self.examples: list[tuple[list[MegraspToken], Tree]] = []
        self.skipped = 0

    def add(self, path: Path, utterances: Sequence[Utterance]) -> None:
        source, _, gold = self._tiers
        if is_undecided(u.body(source) or "" for u in utterances if u.body(gold)):
            cause = f"many words on {source} still have several readings, and train badly."
            self._report(Problem(cause, path, remedy="Add -ptrn to train on %trn instead."))
        for utterance in utterances:
            try:
                if example := self._tiers.training_example(utterance):
                    self.examples.append(example)
            except TranscriptError as error:
                self._report(error.at(path, utterance.line).problem)
                self.skipped += 1

    def require_examples(self, target: Path) -> None:
        source, _, gold = self._tiers
        if not self.examples:
            raise ModelError(
                f"There is no usable gold, so {target} was not written.",
                remedy=f"An utterance needs {gold}, with an item for each word and clitic of "
                f"{'%mor or %trn' if source == '%mor' else source}. -G names another gold tier.",
            )
