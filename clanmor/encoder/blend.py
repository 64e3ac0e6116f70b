"""How the encoder and the default models share the work. The figures were chosen on `dev` gold."""

from typing import NamedTuple


class Blend(NamedTuple):
    sure_reading: float = 0.99
    sure_head: float = 0.99
    """The encoder is spared an utterance whose readings and heads are all as likely as these."""
    reading_vote: float = 0.5
    """The share of the default tagger's log-probability that is added to a reading's score."""
    head_vote: float = 1.0
    label_vote: float = 1.0
    """What the default parser's choice adds to the log-odds of an arc, and of its label."""


TOGETHER = Blend()
ALONE = Blend(2, 2, 0, 0, 0)
"""For teaching the default models, which should not hear their own mistakes back."""
