"""`megrasp`: write %gra with the classic parser, score it, or train it."""

import math
import os
from pathlib import Path
from typing import TYPE_CHECKING

from clanmor.cli.clan import common_flags
from clanmor.cli.clan.flags import Arguments, Flag, Program
from clanmor.cli.clan.post_files import training_output
from clanmor.cli.console import notice, progress
from clanmor.errors import UsageError, counted
from clanmor.parser.megrasp.model import DEFAULT_BEAM, MODEL_NAME, write_weights

if TYPE_CHECKING:
    from clanmor.parser.megrasp.tiers import TierNames

_TIER_NAME = r"%?([\w-]+):?"
_MAX_BEAM = 500
TRAIN = Flag("-t", help="train a model on %grt, with %mor or else %trn; no transcript is changed")
EVALUATE = Flag("-e", help="parse as usual, and score the result against %grt")
MODEL = Flag("-mF", r"-m(.+)", f"the model file (default: {MODEL_NAME})")
BEAM = Flag("-bN", r"-b(.+)", f"beam width (default: {DEFAULT_BEAM})")
ITERATIONS = Flag("-iN", r"-i(.+)", "train for at most N iterations (default: 300)")
PENALTY = Flag("-cN", r"-c(.+)", "penalty on weights (default: 1.0); lower it if gold is scarce")
SOURCE = Flag("-pS", rf"-p(?!1$){_TIER_NAME}", "the tier to parse (default: mor)")
OUTPUT = Flag("-gS", rf"-g{_TIER_NAME}", "the tier to write (default: gra)")
GOLD = Flag("-GS", rf"-G{_TIER_NAME}", "the gold tier (default: grt)")
PROGRAM = Program(
    "megrasp",
    f"Parse each %mor tier and write its grammatical relations on %gra, with the {MODEL_NAME} of "
    "the working folder or else the grammar.",
    [
        *(TRAIN, EVALUATE, MODEL, BEAM, ITERATIONS, PENALTY, SOURCE, OUTPUT, GOLD, Flag("+p1")),
        *common_flags.SELECTION_FLAGS,
        *common_flags.INPUT_FLAGS,
        *common_flags.GRAMMAR_FLAGS,
        *common_flags.OUTPUT_FLAGS,
    ],
    [
        ("megrasp *.cha", "add %gra to transcripts that have %mor"),
        ("megrasp -t train/*.cha", f"write {MODEL_NAME} in the working folder"),
        ("megrasp -e -ptrn -1 test/*.cha", "score it on corrected tags; write copies"),
    ],
)


def main(arguments: list[str]) -> int:
    parsed = PROGRAM.parse(arguments)
    model = os.path.expanduser(parsed.value(MODEL) or MODEL_NAME)
    beam = int(_number(parsed, BEAM, DEFAULT_BEAM, 0, _MAX_BEAM))
    iterations = int(_number(parsed, ITERATIONS, 300, 1, 1_000_000))
    penalty = _number(parsed, PENALTY, 1.0, 0, 1_000_000)
    if parsed.has(TRAIN) and parsed.has(EVALUATE):
        raise UsageError("-t and -e cannot be combined.", remedy="Train first, then run -e.")
    if parsed.has(TRAIN):
        return _train(parsed, training_output(model, ".mod"), penalty, iterations)
    return _parse(parsed, model, beam)


def _parse(arguments: Arguments, model: str, beam: int) -> int:
    from clanmor.cli.clan.files import model_search, rewrite_files
    from clanmor.pipeline.alone.megrasp import MegraspAlone

    scoring = arguments.has(EVALUATE)
    models = model_search(arguments, model)
    run = MegraspAlone(models, _tiers(arguments), beam, notice, scoring=scoring)
    destination = common_flags.destination(arguments, "mgrasp")
    status = rewrite_files(arguments, destination, run.rewrite, prepare=run.prepare)
    if scoring:
        notice(run.score())
    return status


def _train(arguments: Arguments, target: Path, penalty: float, iterations: int) -> int:
    from clanmor.cli.clan.files import named_inputs
    from clanmor.training.megrasp.gold import MegraspGold
    from clanmor.training.megrasp.trainer import fit

    gold = MegraspGold(_tiers(arguments), notice)
    inputs = named_inputs(arguments)
    is_input = any(source.path.resolve() == target.resolve() for source in inputs.sources)
    if is_input or target.suffix.lower() == ".cha":
        remedy = "Name the model something else, such as -mnew.mod."
        raise UsageError("the model would take the place of a transcript.", target, remedy=remedy)
    for source, transcript in inputs.transcripts("Reading"):
        gold.add(source.path, inputs.selection.utterances(transcript))
    gold.require_examples(target)
    skipped = f" ({gold.skipped:,} skipped)" if gold.skipped else ""
    notice(f"Training on {counted(len(gold.examples), 'utterance')}{skipped}.")
    with progress("Training", iterations) as advance:
        result = fit(
            gold.examples, penalty=penalty, iterations=iterations, progress=lambda *_: advance(1)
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
    return int(bool(inputs.failures))


def _tiers(arguments: Arguments) -> "TierNames":
    from clanmor.parser.megrasp.tiers import TierNames

    names = zip(map(arguments.value, (SOURCE, OUTPUT, GOLD)), TierNames(), strict=True)
    tiers = TierNames(*(f"%{name.lower()}" if name else default for name, default in names))
    if tiers.output == tiers.source:
        cause = f"{tiers.source} would be both read and overwritten."
        raise UsageError(cause, remedy="Name different tiers with -p and -g.")
    if tiers.output == tiers.gold and arguments.has(EVALUATE):
        cause = f"the gold tier {tiers.gold} would be overwritten."
        raise UsageError(cause, remedy="-G names the gold tier, and -g the one to write.")
    return tiers


def _number(arguments: Arguments, flag: Flag, default: float, least: int, most: int) -> float:
    """The value must be whole if the default is."""
    text = arguments.value(flag)
    try:
        value = default if text is None else type(default)(text)
    except ValueError:
        value = math.nan
    if not least <= value <= most:
        name, kind = flag.spelling[:2], "whole number" if isinstance(default, int) else "number"
        cause = f'{name} needs a {kind} from {least} to {most:,}, not "{text}".'
        raise UsageError(cause, remedy=f"The default is {name}{default}.")
    return value
