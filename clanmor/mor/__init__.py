"""MOR: from a word to all its readings."""
