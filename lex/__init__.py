"""How each bundled lexicon is derived: a folder for each language."""
