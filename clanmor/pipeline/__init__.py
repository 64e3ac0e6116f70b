"""The chain, and running it on transcripts: batches, workers and destinations."""
