"""How the encoder and the default models share the work. The figures were chosen on `dev` gold.

The encoder is spared an utterance in which the default models expect few errors. It costs more the
longer an utterance is, but a long one's errors are also harder to foresee, so the number allowed
grows with the square root of the length.
"""

from typing import NamedTuple


class Blend(NamedTuple):
    reading_doubt: float = 0.0
    arc_doubt: float = 0.0
    """The expected errors of the tagger, and of the parser, that are allowed in one word."""
    reading_vote: float = 0.5
    """The share of the default tagger's log-probability that is added to a reading's score."""
    head_vote: float = 1.0
    label_vote: float = 1.0
    """What the default parser's choice adds to the log-odds of an arc, and of its label."""


CLASSIC_BLEND = Blend(0.12, 0.18)
"""It spares so little that no figure loses 0.1."""
UD_BLEND = Blend()
"""It spares nothing: UD's default parser is too often sure and wrong, as of a vocative."""
ALONE = Blend(0, 0, 0, 0, 0)
"""For teaching the default models, which should not hear their own mistakes back."""
