"""Transcripts as CSV, CoNLL-U, JSON, TEI and HTML."""
