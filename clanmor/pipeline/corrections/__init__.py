"""Tagging round a person's work: the choices on %xpick, and the items that `--update` keeps."""
