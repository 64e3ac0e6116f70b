"""The Universal Dependencies scheme."""
