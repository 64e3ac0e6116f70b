"""Tuning memory management, for processes that are ours alone."""

import gc


def tune_for_batches() -> None:
    """Batches hold millions of small tuples and hardly a cycle, so looking for cycles is waste."""
    gc.set_threshold(2_000_000, 50, 100)
    # Once a block this large has been freed, glibc keeps NumPy's scratch arrays for reuse, where
    # it would otherwise return each to the system and fault the next one in page by page.
    bytes(30 << 20)
