"""Training the native tagger."""
