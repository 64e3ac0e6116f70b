"""Training MEGRASP."""
