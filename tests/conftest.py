import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")

SHARED = Path(__file__).resolve().parents[2] / "shared"


@pytest.fixture(scope="session")
def shared():
    """The reference material beside the checkout, which may not be redistributed."""
    if not (SHARED / "data").is_dir():
        reason = "needs TalkBank's grammars and CLAN's output in ../shared"
        if os.environ.get("CI"):
            pytest.fail(reason)
        pytest.skip(reason)
    return SHARED


@pytest.fixture(scope="session", autouse=True)
def private_user_folders(tmp_path_factory):
    """Keep tests away from the user's own cache and installed grammars."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("CLANMOR_CACHE", str(tmp_path_factory.mktemp("cache")))
        patch.setenv("CLANMOR_HOME", str(tmp_path_factory.mktemp("home")))
        patch.delenv("CLANMOR_GRAMMAR", raising=False)
        yield
