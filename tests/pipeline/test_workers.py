import multiprocessing
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from clanmor.errors import ClanmorError
from clanmor.pipeline import annotator, workers
from clanmor.pipeline.batch import Batcher, Settings
from clanmor.pipeline.destination import Task

WORDS = ["we", "walk", "the", "big", "dog", "it's", "eating", "zorp", "with", "Kim"]


def make_corpus(folder, files=12, utterances=40):
    folder.mkdir()
    for number in range(files):
        lines = (
            " ".join(WORDS[int(digit)] for digit in str((number + 1) * 37 * line))
            for line in range(utterances)
        )
        text = "".join(f"*CHI:\t{line} .\n" for line in lines)
        (folder / f"{number:03}.cha").write_bytes(text.encode())
    return folder


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_results_depend_on_neither_jobs_nor_other_files(run, trained_min, tmp_path, monkeypatch):
    corpus = make_corpus(tmp_path / "in")
    (corpus / "005.cha").write_bytes(b"*CHI:\t[ .\n")
    results = [
        run("tag", "in", "--grammar", trained_min, "--jobs", jobs, "--out", f"out{jobs}")
        for jobs in (1, 3)
    ]
    assert results[0] == results[1]
    assert results[0].status == 1
    monkeypatch.setattr(workers, "_GROUP_BYTES", 1)
    monkeypatch.setattr(annotator, "_REMEMBERED_WORDS", 50)
    run("tag", *sorted(corpus.iterdir(), reverse=True), "--grammar", trained_min, "--out", "alone")
    assert contents(Path("out1")) == contents(Path("out3")) == contents(Path("alone"))
    assert len(contents(Path("alone"))) == 11


def test_a_worker_that_dies_ends_the_run(trained_min, tmp_path, monkeypatch):
    monkeypatch.setattr(workers, "_GROUP_BYTES", 1)
    corpus = make_corpus(tmp_path / "in", files=60)
    tasks = [Task(path, path) for path in sorted(corpus.iterdir())]
    outcomes = workers.tag_files(tasks, Batcher(Settings(str(trained_min))), jobs=2)
    next(outcomes)
    for child in multiprocessing.active_children():
        child.kill()
    with pytest.raises(ClanmorError, match="worker process died"):
        list(outcomes)
    assert multiprocessing.active_children() == []
    assert len(contents(corpus)) == 60


@pytest.mark.skipif(sys.platform == "win32", reason="sends POSIX signals to a process group")
@pytest.mark.parametrize(("jobs", "stop"), [("1", "SIGINT"), ("2", "SIGINT"), ("2", "SIGTERM")])
def test_an_interrupted_run_leaves_whole_files_and_no_process(trained_min, tmp_path, jobs, stop):
    corpus = make_corpus(tmp_path / "in", files=400, utterances=300)
    before = contents(corpus)
    first = corpus / "000.cha"
    command = [sys.executable, "-m", "clanmor", "tag", corpus, "--grammar", trained_min]
    process = subprocess.Popen(
        [*command, "--jobs", jobs],
        stderr=subprocess.PIPE,
        start_new_session=True,
        # A shell runs its background jobs with this signal ignored.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    while process.poll() is None and first.stat().st_size == len(before[first.name]):
        time.sleep(0.002)
    (os.killpg if stop == "SIGINT" else os.kill)(process.pid, getattr(signal, stop))
    # Workers share this pipe, so it closes only once all of them have gone.
    errors = process.communicate(timeout=60)[1]
    assert (process.returncode, b"Traceback" in errors) == (130, False)
    after = contents(corpus)
    assert after.keys() == before.keys()
    assert all(data == before[name] or data.count(b"%gra") == 300 for name, data in after.items())
