"""Context rules: PREPOST and POSTMORTEM."""
