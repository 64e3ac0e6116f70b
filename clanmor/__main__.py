"""`python -m clanmor`, for when the console scripts are not on the PATH."""

from clanmor.cli.entry import clanmor

if __name__ == "__main__":
    clanmor()
