"""The classic parser: CLAN's MEGRASP."""
