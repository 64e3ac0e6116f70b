"""Dividing gold for cross-validation.

The utterances of a file share their speakers, topics and words, so a model that is scored on a file
that it has partly seen looks better than it is. Whole files are therefore held out.
"""

from collections import Counter
from collections.abc import Hashable, Sequence

import numpy as np
from sklearn.model_selection import GroupKFold, KFold

FOLDS = 4


def has_enough_files(files: Sequence[Hashable]) -> bool:
    """`files` has the file of each utterance. One with nearly all the gold cannot be spared."""
    sizes = Counter(files)
    return len(sizes) >= FOLDS and max(sizes.values()) <= 0.9 * len(files)


def assign_folds(files: Sequence[Hashable], count: int = FOLDS) -> list[int]:
    """Each utterance's fold: by whole files, or with too few of those by long runs."""
    folds = np.arange(len(files))
    if has_enough_files(files):
        numbers = {file: number for number, file in enumerate(dict.fromkeys(files))}
        groups = [numbers[file] for file in files]
        splits = GroupKFold(min(count, len(numbers))).split(folds, groups=groups)
    else:
        splits = KFold(count).split(folds) if len(files) >= count else ()
    for fold, (_, held_out) in enumerate(splits):
        folds[held_out] = fold
    return [int(fold) for fold in folds]


def held_out_part(files: Sequence[Hashable], parts: int) -> list[bool]:
    """Whether each utterance is in the one fold that comes nearest to that part of the gold."""
    folds = assign_folds(files, parts)
    sizes = Counter(folds)
    chosen = min(sizes, key=lambda fold: (abs(sizes[fold] * parts - len(folds)), -fold))
    return [fold == chosen for fold in folds]
