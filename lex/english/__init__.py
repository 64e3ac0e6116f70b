"""Derives the open-class lexicon of grammars/eng. Run `python -m lex.english`."""
