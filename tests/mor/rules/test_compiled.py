"""The cache saves time, and never changes a result."""

import os
import shutil
from concurrent.futures import ThreadPoolExecutor

import pytest

from clanmor.mor.loader import load_analyzer
from clanmor.mor.rules import compiled
from clanmor.mor.tools.explain import explain
from clanmor.storage import cache
from clanmor.storage.atomic import temporary_path


@pytest.fixture(autouse=True)
def cache_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("CLANMOR_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


@pytest.fixture
def compilations(monkeypatch):
    calls = []
    real = compiled._compile
    monkeypatch.setattr(compiled, "_compile", lambda *given: calls.append(given) or real(*given))
    return calls


def test_a_warm_load_is_the_same(write_grammar, compilations):
    files = {"ar.cut": "Z = s\nunused = x\n...\n", "lex/bad.cut": "cat"}
    files["cr.cut"] = "RULENAME: r\nCTYPE: END\nif\nSTARTSURF = $Z\nthen\n...\n"
    folder = write_grammar(files)
    cold, warm = load_analyzer(folder), load_analyzer(folder)
    assert len(compilations) == 1
    assert len(cold.warnings) == 2
    assert (warm.warnings, explain(warm, "dogs")) == (cold.warnings, explain(cold, "dogs"))


def test_a_moved_grammar_names_its_own_files(write_grammar, compilations, tmp_path):
    folder = write_grammar({"lex/bad.cut": "cat"})
    load_analyzer(folder)
    (warning,) = load_analyzer(shutil.copytree(folder, tmp_path / "copy")).warnings
    assert (warning.path, len(compilations)) == (tmp_path / "copy/lex/bad.cut", 1)


@pytest.mark.parametrize(
    ("name", "old", "new", "item"),
    [
        ("lex/words.cut", "scat n", "scat v", "v|dog-PL"),
        ("ar.cut", "ALLO:", "%LLO:", "?|dogs"),
        ("cr.cut", "CTYPE: -", "CTYPE: ~", "n|dog~PL"),
    ],
)
def test_a_change_that_keeps_size_and_date(write_grammar, name, old, new, item):
    folder = write_grammar()
    assert load_analyzer(folder).item("dogs") == "n|dog-PL"
    before = (folder / name).stat()
    (folder / name).write_bytes((folder / name).read_bytes().replace(old.encode(), new.encode()))
    os.utime(folder / name, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert load_analyzer(folder).item("dogs") == item


def test_added_renamed_and_removed_files(write_grammar):
    folder = write_grammar()
    assert load_analyzer(folder).item("dog") == "n|dog"
    (folder / "lex/a.cut").write_text("dog {[scat v]}", "utf-8")
    assert load_analyzer(folder).item("dog") == "n|dog^v|dog"
    (folder / "lex/a.cut").rename(folder / "lex/z.cut")
    assert load_analyzer(folder).item("dog") == "v|dog^n|dog"
    (folder / "lex/z.cut").unlink()
    assert load_analyzer(folder).item("dog") == "n|dog"


def test_a_change_to_clanmor(write_grammar, compilations, monkeypatch):
    folder = write_grammar()
    load_analyzer(folder)
    monkeypatch.setattr(compiled, "VERSION", "0.0")
    load_analyzer(folder)
    real = compiled.read_bytes
    monkeypatch.setattr(
        compiled,
        "read_bytes",
        lambda path, error: real(path, error) + b"#" * (path.suffix == ".py"),
    )
    load_analyzer(folder)
    assert len(compilations) == 3


def test_a_file_saved_while_it_is_compiled(write_grammar, monkeypatch):
    folder = write_grammar()
    real = compiled._compile
    with monkeypatch.context() as patch:
        edited = {"lex/words.cut": "dog {[scat v]}"}
        patch.setattr(compiled, "_compile", lambda *given: write_grammar(edited) and real(*given))
        load_analyzer(folder)
    assert load_analyzer(write_grammar()).item("dog") == "n|dog"


@pytest.mark.parametrize(
    "damage", [lambda _: b"", lambda data: data[:-9], lambda data: data.replace(b"PL", b"XX")]
)
def test_a_damaged_entry_is_replaced(write_grammar, cache_folder, damage):
    folder = write_grammar()
    load_analyzer(folder)
    (entry,) = cache_folder.iterdir()
    sound = entry.read_bytes()
    entry.write_bytes(damage(sound))
    assert load_analyzer(folder).item("dogs") == "n|dog-PL"
    assert entry.read_bytes() == sound


def test_a_folder_that_cannot_be_made(grammar, cache_folder):
    cache_folder.write_bytes(b"a file in the way")
    assert grammar().item("dogs") == "n|dog-PL"


def test_loads_at_the_same_time(write_grammar, cache_folder):
    folder = write_grammar()
    with ThreadPoolExecutor(4) as pool:
        items = set(pool.map(lambda _: load_analyzer(folder).item("dogs"), range(8)))
    assert items == {"n|dog-PL"}
    assert len(list(cache_folder.iterdir())) == 1


def test_the_folder_stays_bounded(cache_folder, monkeypatch):
    keys = [cache.key_for([bytes([number])]) for number in range(cache.MAX_ENTRIES + 3)]
    cache_folder.mkdir()
    abandoned = temporary_path(cache_folder / f"{keys[0]}.compiled", 1)
    foreign = cache_folder / "my.compiled"
    for path in (abandoned, foreign):
        path.write_bytes(b"x")
        os.utime(path, (0, 0))
    for age, key in enumerate(keys):
        cache.store(key, b"data")
        os.utime(cache_folder / f"{key}.compiled", (age, age))
    assert [key for key in keys if cache.load(key)] == keys[3:]
    assert (abandoned.exists(), foreign.exists()) == (False, True)
    monkeypatch.setattr(cache, "MAX_BYTES", 10)
    cache.store(keys[0], b"data")
    assert [key for key in keys if cache.load(key)] == keys[:1]
