"""Main lines that are not quite CHAT, and would be miscounted."""
