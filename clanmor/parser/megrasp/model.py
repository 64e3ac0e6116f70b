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
# The features of a pair are present in the same states, so training gives them the same weights.
_TWINS = (
    *((f"{slot}:LeftWall", f"{slot + 1}:LW") for slot in (4, 8, 12)),
    *((f"{slot}:RightWall", f"{slot + 1}:RW") for slot in (4, 14, 16)),
    *((f"{slot}:-1", f"{slot + 1}:-1") for slot in (8, 12, 16)),
    ("9:LW", "13:-1"),
)
_ON_LEFT_WALL = "9:LW"
_FEWEST_TRAINED_WEIGHTS = 40
"""A smaller model may have been written by hand."""
_NEGLIGIBLE = 0.05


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
    if len(weights) >= _FEWEST_TRAINED_WEIGHTS and _is_cut_short(weights, actions):
        cause = "this model is damaged: lines are missing, as if the file had been cut short."
        raise ModelError(cause, path, remedy=_REMEDY)
    return weights


def _is_cut_short(weights: Weights, actions: set[str]) -> bool:
    """The format has no end mark. But twins lie far apart in the file, and a cut parts them."""
    pairs = [[weights.get((a, twin), 0) for twin in twins] for a in actions for twins in _TWINS]
    parted = any(not all(pair) and abs(sum(pair)) > _NEGLIGIBLE for pair in pairs)
    # Every tree ends with a move onto the left wall, so every trained model knows that wall.
    return parted or not any(feature == _ON_LEFT_WALL for _, feature in weights)


def write_weights(weights: Weights, path: PathName) -> None:
    """A twin comes last, so that any cut will be noticed."""
    by_feature = sorted(weights.items(), key=lambda e: (e[0][1] == _ON_LEFT_WALL, e[0][1]))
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
