"""The native parser."""
