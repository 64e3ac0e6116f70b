"""Fitting models to gold."""
