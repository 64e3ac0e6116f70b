"""Trains the models of grammars/spa. Run `python -m recipes.spanish`."""
