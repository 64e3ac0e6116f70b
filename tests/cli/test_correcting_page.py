from pathlib import Path

from tests.test_docs import BLOCK, ROOT, run_session


def test_the_loop_of_the_manual(run, undo_store, monkeypatch):
    blocks = BLOCK.findall((ROOT / "docs" / "correcting.md").read_text("utf-8"))
    assert len(blocks) == 9
    for name, text in blocks:
        if name:
            Path(name).write_text(text, "utf-8")
        else:
            run_session(text, run, monkeypatch)
