"""The modes of `mor` for working on a grammar: the shell, and reports on the lexicon."""
