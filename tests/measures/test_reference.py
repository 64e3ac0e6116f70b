"""CLAN's figures on real files. `python -m benchmarks.measures agreement` does the whole corpus."""

import csv

import pytest

import clanmor


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(("count", "column"), [("classic", "2024"), ("capped", "2026")])
def test_four_languages(shared, count, column):
    with (shared / "data/measures/reference.tsv").open(encoding="utf-8") as file:
        clan = {
            (r["file"], r["speaker"]): [
                int(r[c]) for c in ("utterances", "words", f"morphemes_{column}")
            ]
            for r in csv.DictReader(file, delimiter="\t")
        }
    rows = clanmor.measure(shared / "data/reference", count=count)
    ours = {
        (r["file"].rpartition("/")[2], r["speaker"]): [r["utterances"], r["words"], r["morphemes"]]
        for r in rows
    }
    assert {key: ours[key] for key in clan} == clan
    assert {row["tiers"] for row in rows} == {"%mor"}
    assert {row["language"] for row in rows if row["brown_in"] is not None} == {"eng"}
