import contextlib
import zipfile

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from clanmor.errors import ModelError
from clanmor.storage import modelfile
from clanmor.storage.modelfile import load_model, save_model

CONTENTS = {
    "weights": np.arange(12, dtype=np.int16).reshape(4, 3),
    "scale": np.array([0.5], np.float32),
    "labels": ["SUBJ", "", "née"],
    "beam": 8,
}


@pytest.fixture(scope="module", params=[False, True], ids=["stored", "compressed"])
def saved(request, tmp_path_factory):
    path = tmp_path_factory.mktemp("model") / "parser.npz"
    save_model(path, "parser", 2, CONTENTS, compress=request.param)
    return path


def test_contents_come_back(saved):
    model = load_model(saved, "parser", 2)
    assert (model.array("weights", np.int16, (None, 3)) == CONTENTS["weights"]).all()
    assert model.strings("labels") == CONTENTS["labels"]
    assert model.integer("beam") == 8
    assert "scale" in model and "other" not in model


def test_numpy_reads_it_without_pickle(saved):
    with np.load(saved, allow_pickle=False) as arrays:
        assert arrays["weights"].shape == (4, 3)


def test_bytes_depend_on_the_contents_alone(tmp_path):
    turned = {**dict(reversed(CONTENTS.items())), "weights": np.asfortranarray(CONTENTS["weights"])}
    save_model(tmp_path / "a.npz", "parser", 1, CONTENTS)
    save_model(tmp_path / "b.npz", "parser", 1, turned)
    assert (tmp_path / "a.npz").read_bytes() == (tmp_path / "b.npz").read_bytes()
    assert {m.date_time[0] for m in zipfile.ZipFile(tmp_path / "a.npz").infolist()} == {1980}


@pytest.mark.parametrize(
    ("kind", "version", "message"),
    [("tagger", 2, "not a tagger"), ("parser", 1, "newer.*upgrade"), ("parser", 3, "older.*train")],
)
def test_another_kind_or_version_is_refused(saved, kind, version, message):
    with pytest.raises(ModelError, match=message):
        load_model(saved, kind, version)


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda model: model.array("absent", np.int16), "missing"),
        (lambda model: model.array("weights", np.int32, (4, 3)), "wrong type"),
        (lambda model: model.array("weights", np.int16, (None, 4)), "wrong size"),
        (lambda model: model.array("weights", np.int16), "wrong size"),
        (lambda model: model.array("weights", np.int16, (4, 3), within=range(11)), "range"),
        (lambda model: model.integer("beam", range(1, 8)), "range"),
    ],
)
def test_inconsistent_contents_are_refused(saved, ask, message):
    with pytest.raises(ModelError, match=f"parser.npz: .*damaged.*{message}"):
        ask(load_model(saved, "parser", 2))


def test_numbers_must_be_finite(tmp_path):
    save_model(tmp_path / "m.npz", "parser", 1, {"weights": np.array([1, np.nan])})
    with pytest.raises(ModelError, match="not finite"):
        load_model(tmp_path / "m.npz", "parser", 1).array("weights", np.float64)


def test_missing_and_foreign_files_are_refused(tmp_path):
    np.savez(tmp_path / "other.npz", weights=np.zeros(3))
    (tmp_path / "text.npz").write_bytes(b"<html>Not found</html>")
    for name, message in [("other", "not a clanmor"), ("text", "not a clanmor"), ("no", "Cannot")]:
        with pytest.raises(ModelError, match=message):
            load_model(tmp_path / f"{name}.npz", "parser", 1)


def test_pickled_arrays_are_refused(tmp_path):
    kind = np.frombuffer(b"parser\n", np.uint8)
    np.savez(tmp_path / "m.npz", clanmor_kind=kind, clanmor_version=1, weights=np.array([{}]))
    with pytest.raises(ModelError, match="other than an array of numbers"):
        load_model(tmp_path / "m.npz", "parser", 1)


@pytest.mark.parametrize("compress", [False, True])
def test_an_oversized_model_is_refused(tmp_path, monkeypatch, compress):
    monkeypatch.setattr(modelfile, "MAX_BYTES", 2**20)
    save_model(tmp_path / "m.npz", "parser", 1, {"weights": np.zeros(2**18)}, compress=compress)
    with pytest.raises(ModelError, match="more than 1 MB"):
        load_model(tmp_path / "m.npz", "parser", 1)


@given(st.data())
def test_a_truncated_file_is_refused(saved, data):
    whole = saved.read_bytes()
    cut = saved.with_name("cut.npz")
    cut.write_bytes(whole[: data.draw(st.integers(0, len(whole) - 1))])
    with pytest.raises(ModelError, match="cut short"):
        load_model(cut, "parser", 2)


def test_a_changed_byte_is_refused_or_harmless(saved):
    whole = saved.read_bytes()
    changed = saved.with_name("changed.npz")
    loaded = []
    places = range(0, len(whole), 2)
    for place in places:
        changed.write_bytes(whole[:place] + bytes([whole[place] ^ 0xA1]) + whole[place + 1 :])
        with contextlib.suppress(ModelError):
            loaded.append(load_model(changed, "parser", 2).array("weights", np.int16, (4, 3)))
    assert 0 < len(loaded) < len(places)
    assert all((weights == CONTENTS["weights"]).all() for weights in loaded)
