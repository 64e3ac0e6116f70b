"""Limits far above real use. Input past one is refused at once, not run for hours."""

FILE_BYTES = 100_000_000
UTTERANCE_WORDS = 5_000
UTTERANCE_CHARACTERS = 200_000
WORD_CHARACTERS = 500
NESTING = 100
