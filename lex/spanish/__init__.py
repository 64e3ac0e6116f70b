"""Derives the open-class lexicon of grammars/spa. Run `python -m lex.spanish`."""
