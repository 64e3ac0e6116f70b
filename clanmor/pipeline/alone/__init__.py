"""POST, POSTMORTEM and MEGRASP, each run by itself on transcripts that have %mor."""
