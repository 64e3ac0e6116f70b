"""`megrasp.mod`: a line of action, feature and weight for each weight that is not zero."""

import math
from collections.abc import Iterator

from clanmor.errors import ModelError
from clanmor.storage.files import PathName, read_text, write_atomically

Weights = dict[tuple[str, str], float]
"""By action and feature, as in `("R:DET", "9:det:art")`. Actions rank by first appearance."""

MODEL_NAME = "megrasp.mod"
DEFAULT_BEAM = 5
SHIFT = "S"
SLOTS = 20
MAX_ACTIONS = 256
_MAX_WEIGHT = 1e6
_REMEDY = 'Restore the file from its grammar, or train a new one with "megrasp -t".'
_SLOT_NAMES = frozenset(map(str, range(SLOTS)))


def read_weights(path: PathName) -> Weights:
    weights: Weights = {}
    actions: set[str] = set()
    for number, action, feature, weight in _entries(path):
        if weights.setdefault((action, feature), weight) != weight:
            cause = f'"{action}" has a second, different weight for "{feature}".'
            raise ModelError(cause, path, number, "Delete one of the two lines.")
        actions.add(action)
        if len(actions) > MAX_ACTIONS:
            cause = f"the model has more than {MAX_ACTIONS} actions."
            raise ModelError(cause, path, number, _REMEDY)
    if not weights:
        raise ModelError("the model is empty.", path, remedy=_REMEDY)
    return weights


def write_weights(weights: Weights, path: PathName) -> None:
    by_feature = sorted(weights.items(), key=lambda entry: entry[0][1])
    lines = [f"{action}\t{feature}\t{weight:.6f}\n" for (action, feature), weight in by_feature]
    write_atomically(path, "".join(lines).encode("utf-8"), ModelError)


def _entries(path: PathName) -> Iterator[tuple[int, str, str, float]]:
    for number, line in enumerate(read_text(path, error=ModelError).split("\n"), 1):
        if not line.strip():
            continue
        action, _, rest = line.partition("\t")
        feature, _, figure = rest.rstrip().rpartition("\t")
        weight = _number(figure)
        if fault := _fault(action, feature, weight):
            raise ModelError(f"{fault}: {line[:80]!r}.", path, number, _REMEDY)
        yield number, action, feature, weight


def _number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        return math.nan


def _fault(action: str, feature: str, weight: float) -> str | None:
    if not feature:
        return "this line is not an action, a feature and a weight with tabs between them"
    if action != SHIFT and not (action[:2] in ("L:", "R:") and action[2:] and " " not in action):
        return "the action is not S, L:LABEL or R:LABEL"
    slot, colon, _ = feature.partition(":")
    if not colon or slot not in _SLOT_NAMES:
        return f"the feature does not begin with a slot from 0 to {SLOTS - 1} and a colon"
    if not abs(weight) <= _MAX_WEIGHT:
        return "the weight is not a number of a sensible size"
    return None
