"""Training the native parser."""
