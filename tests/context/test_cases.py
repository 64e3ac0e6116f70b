from pathlib import Path

import pytest

from clanmor.context.postmortem.rewriter import load_postmortem
from clanmor.context.prepost.pruner import load_prepost

CASES = Path(__file__).parents[1] / "cases" / "context-rules"
LOADERS = {"prepost": load_prepost, "postmortem": load_postmortem}


def cases():
    for language in LOADERS:
        rows = (CASES / f"{language}.tsv").read_text(encoding="utf-8").splitlines()
        for number, row in enumerate(rows, 1):
            yield pytest.param(language, *row.split("\t"), id=f"{language}-{number}")


@pytest.mark.parametrize(("language", "rules", "before", "after"), list(cases()))
def test_rules_give_clans_output(tmp_path, language, rules, before, after):
    path = tmp_path / "rules.cut"
    path.write_text(rules.replace(" ;; ", "\n"), encoding="utf-8")
    assert LOADERS[language](path).apply([tuple(before.split())]) == [tuple(after.split())]
