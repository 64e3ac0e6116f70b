"""Morphology and grammatical relations for CHAT transcripts."""
