"""The native tagger."""
