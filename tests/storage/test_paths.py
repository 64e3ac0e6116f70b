import os
import sys

import pytest

from clanmor.storage.paths import find_files

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs links and named pipes")


def make(root, *names):
    for name in names:
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).touch()


def test_linked_folders_are_followed_once_and_never_upwards(tmp_path):
    make(tmp_path, "top/real/a.cha", "far/b.cha", "beside.cha", "out/sub/c.cha")
    links = {"top/alias": "top/real", "top/far": "far", "far/back": "top", "top/up": "."}
    for link, target in {**links, "top/old": "out/sub"}.items():
        (tmp_path / link).symlink_to(tmp_path / target)
    (tmp_path / "top/self").symlink_to("self")
    sources, problems = find_files([tmp_path / "top"], output_folder=tmp_path / "out")
    assert ([str(s.relative) for s in sources], problems) == (["real/a.cha", "far/b.cha"], [])


@pytest.mark.parametrize("name", [".", "*.cha", "p.cha"])
def test_a_named_pipe_is_refused(tmp_path, name):
    os.mkfifo(tmp_path / "p.cha")
    sources, [problem] = find_files([tmp_path / name])
    assert sources == []
    assert "p.cha: this is a pipe" in str(problem)
