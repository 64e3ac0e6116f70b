"""The Python interface. Its names are public as `clanmor.NAME` only."""
