"""CLAN's programs, and their +flag syntax."""
