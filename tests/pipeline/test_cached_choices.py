import os
from hashlib import sha256

import pytest

from clanmor.chat.transcript import read
from clanmor.pipeline.cached_choices import discard, take_over

# Both are as `clanmor review a.cha --uncertain` of c7d87b8 left them, after two choices.
TEXT = (
    "*CHI:\tI want a drink .\n%mor:\tpro:sub|I v|want det:art|a n|drink .\n"
    "*MOT:\tplay .\n%mor:\tv|play .\n"
)
RECORD = "0f5b6fc6cd61e8ce920edeb1d691ea47\n867d1bf879b4c209b46a17823533298c"


@pytest.fixture
def reviewed(tmp_path, monkeypatch):
    monkeypatch.setenv("CLANMOR_CACHE", str(tmp_path / "cache"))
    path = tmp_path / "a.cha"
    path.write_text(TEXT)
    real = os.fsencode(path.resolve())
    name = sha256(len(real).to_bytes(8) + real).hexdigest()[:32]
    record = tmp_path / "cache" / "reviewed" / f"{name}.txt"
    record.parent.mkdir(parents=True)
    record.write_text(RECORD)
    return path, record


def test_the_released_record_moves_into_the_transcript(reviewed):
    path, record = reviewed
    transcript = read(path)
    assert take_over(transcript, path) == 2
    assert [utterance.tier("%xpick") for utterance in transcript.utterances] == [
        "I want a drink [= mor n|drink] .",
        "play [= mor v|play] .",
    ]
    assert take_over(transcript, path) == 0
    discard(path)
    assert not record.exists()
    assert take_over(read(path), path) == 0


def test_an_item_changed_since_is_no_choice(reviewed):
    path, _ = reviewed
    path.write_text(TEXT.replace("n|drink", "v|drink"))
    assert take_over(read(path), path) == 1


def test_review_takes_the_record_over(reviewed, run):
    path, record = reviewed
    assert "Moved 2 choices" in run("review", path).err
    assert "[= mor n|drink]" in path.read_text()
    assert not record.exists()
