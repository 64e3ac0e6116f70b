from hypothesis import given, settings
from hypothesis import strategies as st

from clanmor.chat.gra import chunk_count
from clanmor.chat.item import Chunk, Item, Reading
from clanmor.chat.side_by_side import side_by_side
from clanmor.chat.wrap import wrap_gra, wrap_mor, wrap_pos


def test_the_parts_of_a_reading():
    reading = Reading.parse("det|la$re#un#v|tie&PAST-X=undo~pro|it")
    host = reading.host
    assert (host.prefixes, host.category, host.stem, host.gloss) == (
        ("re", "un"),
        "v",
        "tie",
        "undo",
    )
    assert (host.fused_features, host.suffixes) == (("PAST",), ("X",))
    assert [chunk.stem for chunk in reading.chunks] == ["la", "tie", "it"]


def test_a_compound_takes_its_affixes_from_its_last_part():
    chunk = Chunk.parse("n|+n|bird+n|house-PL")
    assert (chunk.stem, chunk.suffixes, len(chunk.parts)) == ("bird+house", ("PL",), 2)


def test_alternatives_and_terminators():
    assert [reading.category for reading in Item.parse("n|a^v|a").readings] == ["n", "v"]
    assert Item.parse("+^").readings[0].category is None
    assert chunk_count(("pro|it~cop|be^n|it", "n|ma=mother$x", ".")) == 4


@settings(max_examples=500)
@given(st.text("nv|+-&=#~$^:", max_size=16))
def test_any_item_is_written_back_as_it_was(text):
    assert str(Item.parse(text)) == text


@given(st.lists(st.text("ab字|", min_size=1, max_size=80), min_size=1, max_size=30))
def test_wrapping_only_turns_spaces_into_breaks(items):
    for wrap in (wrap_mor, wrap_gra, wrap_pos):
        assert wrap(items).replace("\n\t", " ") == " ".join(items)
    assert all(len(line) <= 68 or " " not in line for line in wrap_mor(items).split("\n\t"))


def test_mor_breaks_after_67_characters():
    assert "\n" not in wrap_mor(["a" * 65, "."])
    assert wrap_mor(["a" * 66, "."]).endswith("\n\t.")


def test_side_by_side_marks_where_the_tiers_part():
    assert side_by_side(("*CHI:", ["a", "dog"]), ("%mor:", ["det|a"]), 1).splitlines() == [
        "  *CHI: a      dog",
        "  %mor: det|a  ---",
        "               ^^^",
    ]
