import pytest

from clanmor.bulk import Memo, records
from clanmor.stages import Tree


def test_a_memo_asks_once_for_each_key_until_it_is_full():
    asked = []
    memo = Memo(lambda key: asked.append(key) or key.upper(), most=2)
    assert "".join(map(memo.__getitem__, "ababca")) == "ABABCA"
    assert asked == list("abca")
    assert len(memo) == 2


def test_records_are_those_of_the_constructor():
    [tree] = records(Tree, [(0,)], [("ROOT",)])
    assert repr(tree) == repr(Tree((0,), ("ROOT",)))
    with pytest.raises(ValueError, match="shorter"):
        records(Tree, [(0,)], [])
