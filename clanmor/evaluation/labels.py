"""Precision, recall and confusions, for each category or relation."""

from collections import Counter
from typing import NamedTuple

NOTHING = ""
"""In place of the gold's label or the given one: a miss or a false alarm that confuses nothing."""

LabelPairs = Counter[tuple[str, str]]
"""How often each gold label met each given one."""


class LabelScore(NamedTuple):
    label: str
    gold: int
    given: int
    precision: float | None
    recall: float | None


def label_scores(pairs: LabelPairs) -> list[LabelScore]:
    """The commonest in the gold come first."""
    from sklearn.metrics import precision_recall_fscore_support

    labels, table = _confusion_matrix(pairs)
    if not labels:
        return []
    gold, given = zip(*pairs, strict=True)
    precisions, recalls, _, _ = precision_recall_fscore_support(
        gold, given, labels=labels, sample_weight=list(pairs.values()), zero_division=0
    )
    scores = []
    for place, label in enumerate(labels):
        wanted, offered = sum(table[place]), sum(row[place] for row in table)
        precision = round(100 * float(precisions[place]), 2) if offered else None
        recall = round(100 * float(recalls[place]), 2) if wanted else None
        scores.append(LabelScore(label, wanted, offered, precision, recall))
    return sorted(scores, key=lambda score: (-score.gold, -score.given, score.label))


def confusions(pairs: LabelPairs) -> list[tuple[str, str, int]]:
    """Each gold label, another that was given in its place, and how often; the commonest first."""
    labels, table = _confusion_matrix(pairs)
    found = [
        (gold, given, table[row][column])
        for row, gold in enumerate(labels)
        for column, given in enumerate(labels)
        if row != column and table[row][column]
    ]
    return sorted(found, key=lambda confusion: -confusion[2])


def _confusion_matrix(pairs: LabelPairs) -> tuple[list[str], list[list[int]]]:
    """The labels, and counts by (gold, given). The last row and column are those of NOTHING."""
    from sklearn.metrics import confusion_matrix

    labels = sorted({label for pair in pairs for label in pair} - {NOTHING})
    if not labels:
        return [], []
    gold, given = zip(*pairs, strict=True)
    weights = list(pairs.values())
    table = confusion_matrix(gold, given, labels=[*labels, NOTHING], sample_weight=weights)
    return labels, table.astype(int).tolist()
