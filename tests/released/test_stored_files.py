"""What a release stored still opens whole, and its exports only gain keys and columns."""

import csv
import io
import json

import pytest


def contains(new, old):
    if isinstance(old, dict):
        return all(key in new and contains(new[key], value) for key, value in old.items())
    if isinstance(old, list):
        return len(new) == len(old) and all(map(contains, new, old))
    return new == old


@pytest.mark.parametrize("flags", [[], ["--classic"], ["--ud"]], ids=str)
def test_stored_models_give_the_same_tiers(run, stored, flags):
    tagged = stored / f"{flags[0][2:] if flags else 'native'}.cha"
    plain = (stored / "plain.cha").read_bytes()
    result = run("tag", "-", "--grammar", stored / "grammar", *flags, stdin=plain)
    assert result.out == tagged.read_text("utf-8")
    assert run("check", tagged).status == 0


def test_a_stored_grammar_passes_its_own_words(run, stored):
    status, out, _ = run("grammar", "test", stored / "grammar")
    assert (status, "0 differences in 12 words" in out) == (0, True)


@pytest.mark.parametrize("name", ["native", "ud"])
def test_the_json_export_has_all_that_it_had(run, stored, name, monkeypatch):
    monkeypatch.chdir(stored)
    new = json.loads(run("export", f"{name}.cha", "--to", "json").out)
    assert contains(new, json.loads((stored / f"{name}.json").read_bytes()))


@pytest.mark.parametrize("per", ["word", "utterance"])
def test_new_csv_columns_come_after_the_old(run, stored, per, monkeypatch):
    monkeypatch.chdir(stored)
    new = csv.reader(io.StringIO(run("export", "native.cha", "--to", "csv", "--per", per).out))
    old = list(csv.reader(io.StringIO((stored / f"{per}s.csv").read_text("utf-8"))))
    assert [row[: len(old[0])] for row in new] == old


def test_the_evaluation_has_all_that_it_had(run, stored):
    grammar = stored / "grammar"
    new = json.loads(run("evaluate", grammar / "gold.cha", "--grammar", grammar, "--json").out)
    assert contains(new, json.loads((stored / "evaluation.json").read_bytes()))
