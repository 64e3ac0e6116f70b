"""Scores against gold, confusions, and what each context rule fixes and breaks."""
