import gzip
from pathlib import Path

import pytest

from clanmor.tagger.post.database import load_database

CASES = Path(__file__).parents[2] / "cases" / "post"


@pytest.fixture(scope="session")
def clan_files():
    """The bytes of the two toy databases, as CLAN wrote them."""
    return {
        name: gzip.decompress((CASES / f"{name}.db.gz").read_bytes()) for name in ("post", "brill")
    }


@pytest.fixture
def toy_path(clan_files, tmp_path):
    path = tmp_path / "post.db"
    path.write_bytes(clan_files["post"])
    return path


@pytest.fixture
def toy(toy_path):
    return load_database(toy_path)
