import shutil
from pathlib import Path

import pytest


@pytest.fixture(
    scope="session",
    params=sorted(p.parent.name for p in Path(__file__).parent.glob("*/grammar.zip")),
)
def stored(request, tmp_path_factory):
    """The files of one release, with its grammar unpacked."""
    folder = tmp_path_factory.mktemp("released") / request.param
    shutil.copytree(Path(__file__).parent / request.param, folder)
    shutil.unpack_archive(folder / "grammar.zip", folder)
    return folder
