import pytest

from clanmor.chat.side_by_side import side_by_side


@pytest.mark.parametrize(("word", "cells"), [("กิน", 2), ("कुछ", 2), ("小狗", 4), ("a\x1b", 5)])
def test_columns_stay_in_line_in_any_script(word, cells):
    top, bottom = side_by_side(("a:", [word, "."]), ("b:", ["n|abcdef", "."])).split("\n")
    assert top.endswith(f"{word.replace(chr(27), chr(92) + 'x1b')}{' ' * (10 - cells)}.")
    assert bottom.endswith("n|abcdef  .")
