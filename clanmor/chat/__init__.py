"""CHAT transcripts: reading, selecting and rewriting them without loss."""
