"""Measurements of speed and accuracy on the reference data in ../shared."""
