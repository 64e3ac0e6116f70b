"""Marking up the words of an existing TEI text."""
