"""Reading and compiling a grammar's rule files and lexicon."""
