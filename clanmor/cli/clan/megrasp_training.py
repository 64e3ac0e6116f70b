"""`megrasp -t`: from gold transcripts to a model file."""

from collections.abc import Iterator
from pathlib import Path

from clanmor.cli.clan.files import named_inputs
from clanmor.cli.clan.flags import Arguments
from clanmor.cli.clan.megrasp_parsing import is_undecided
from clanmor.cli.clan.post_files import training_output
from clanmor.cli.console import notice, progress
from clanmor.cli.reading import Inputs
from clanmor.errors import ModelError, Problem, TranscriptError, UsageError, counted
from clanmor.parser.megrasp.model import write_weights
from clanmor.parser.megrasp.tokens import MegraspToken
from clanmor.stages import Tree
from clanmor.training.megrasp.gold import TierNames
from clanmor.training.megrasp.trainer import fit


def train(
    arguments: Arguments, tiers: TierNames, model: str, penalty: float, iterations: int
) -> int:
    target = training_output(model, ".mod")
    inputs = named_inputs(arguments)
    _check_target(target, inputs)
    found = list(_examples(arguments, inputs, tiers))
    examples = [example for example in found if example]
    if not examples:
        raise ModelError(
            f"There is no usable gold, so {target} was not written.",
            remedy=f"An utterance needs {tiers.gold}, with an item for each word and clitic of "
            f"{'%mor or %trn' if tiers.source == '%mor' else tiers.source}. "
            "-G names another gold tier.",
        )
    skipped = f" ({len(found) - len(examples):,} skipped)" if len(found) > len(examples) else ""
    notice(f"Training on {counted(len(examples), 'utterance')}{skipped}.")
    with progress("Training", iterations) as advance:
        result = fit(
            examples, penalty=penalty, iterations=iterations, progress=lambda *_: advance(1)
        )
    write_weights(result.weights, target)
    notice(
        f"Wrote {target}: {counted(len(result.weights), 'weight')} from "
        f"{counted(result.samples, 'move')}; objective {result.objective:.6f}."
    )
    if result.dropped_actions:
        notice(
            f"Too rare to learn: {', '.join(result.dropped_actions)}. "
            "Add gold that has them, or lower the penalty, as in -c0.1."
        )
    return 1 if inputs.failures else 0


def _check_target(target: Path, inputs: Inputs) -> None:
    is_input = any(source.path.resolve() == target.resolve() for source in inputs.sources)
    if is_input or target.suffix.lower() == ".cha":
        remedy = "Name the model something else, such as -mnew.mod."
        raise UsageError("the model would take the place of a transcript.", target, remedy=remedy)


def _examples(
    arguments: Arguments, inputs: Inputs, tiers: TierNames
) -> Iterator[tuple[list[MegraspToken], Tree] | None]:
    """None stands for an utterance that was reported and skipped."""
    for source, transcript in inputs.transcripts("Reading"):
        utterances = inputs.selection.utterances(transcript)
        if is_undecided(u.body(tiers.source) or "" for u in utterances if u.body(tiers.gold)):
            cause = f"many words on {tiers.source} still have several readings, and train badly."
            notice(Problem(cause, source.path, remedy="Add -ptrn to train on %trn instead."))
        for utterance in utterances:
            try:
                if example := tiers.training_example(utterance):
                    yield example
            except TranscriptError as error:
                notice(error.at(source.path, utterance.line))
                yield None
