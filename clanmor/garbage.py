"""Tuning Python's cycle collector, for processes that are ours alone."""

import gc


def collect_rarely() -> None:
    """Batches hold millions of small tuples and hardly a cycle, so looking for cycles is waste."""
    gc.set_threshold(500_000, 50, 100)
