import random
import struct

import pytest
from hypothesis import given
from hypothesis import strategies as st

from clanmor.errors import ModelError
from clanmor.stages import Sentence
from clanmor.tagger.post.brill import parse_rule
from clanmor.tagger.post.database import (
    Database,
    database_bytes,
    load_database,
    open_database,
    read_database,
    rule_key,
    rule_pairs,
)
from clanmor.tagger.post.dbfile import DatabaseReader
from clanmor.tagger.post.listing import Listing
from clanmor.tagger.post.tagger import ClassicTagger

ROW_TABLES = ("rules", "matrix")
TEXT_BLOB_TABLES = ("classname.equivalences.inverse", "_filter_in_")
PLAIN_VALUE_TABLES = ("classname.equivalences", "matrix")


def number(data, at):
    return struct.unpack_from("<i", data, at)[0]


def cells(data):
    """Each table's name, slot, cell and entry, by a walk of its own."""
    record = number(data, 262)
    while record:
        name, table = data[record : record + 512].split(b"\0")[0], number(data, record + 512)
        for slot in range(number(data, table + 4)):
            cell = table + 16 + 12 * slot
            while cell > 0 and number(data, cell + 4) != -1:
                yield name.decode(), slot, cell, number(data, cell)
                cell = number(data, cell + 4)
        record = number(data, record + 516)


def slots_of_keys(data):
    return {
        (name, data[entry + 16 : entry + 16 + number(data, entry)]): (slot, number(data, cell + 8))
        for name, slot, cell, entry in cells(data)
    }


def big_endian(data):
    ints, record = {262}, number(data, 262)
    while record:
        table = number(data, record + 512)
        ints |= {record + 512, record + 516}
        ints.update(range(table, table + 16 + 12 * number(data, table + 4), 4))
        record = number(data, record + 516)
    for name, _, cell, entry in cells(data):
        key_size = number(data, entry) if name in ROW_TABLES else 0
        ints.update(range(cell, cell + 12, 4), range(entry, entry + 16 + key_size, 4))
        block = 0 if name in PLAIN_VALUE_TABLES else number(data, entry + 4)
        if name == "brillrules" and data[entry + 16 : entry + 17] == b"(":
            ints.add(number(data, block + 4))
        while block:
            ints.update(range(block + 28 * (name in TEXT_BLOB_TABLES), block + 32, 4))
            block = number(data, block + 28)
    swapped = bytearray(data)
    swapped[2:6] = b"\x01\x21\x77\x55"
    for at in ints:
        swapped[at : at + 4] = data[at : at + 4][::-1]
    return bytes(swapped)


def test_reads_what_clan_wrote(toy):
    assert toy.features == ["PL", "3S"]
    assert (toy.tags["pro"], toy.width, toy.brill_rules) == (15, 4, None)
    assert rule_pairs(toy.rules[rule_key((15,), (8, 9))]) == [(15, 8, 1), (15, 9, 2)]
    assert toy.matrix[3, 15, 9, 1] == 2
    assert toy.word_counts["n|fish^v|fish"] == (2, 1)


def test_reads_either_byte_order(clan_files):
    little = read_database(DatabaseReader(clan_files["brill"]))
    assert str(little.brill_rules[1]) == "fish v n PREVWD dogs"
    assert read_database(DatabaseReader(big_endian(clan_files["brill"]))) == little


def assert_rewritten_as_clan_would(data):
    old = DatabaseReader(data)
    database = read_database(old)
    written = database_bytes(database)
    new = DatabaseReader(written)
    assert read_database(new) == database
    assert slots_of_keys(written) == slots_of_keys(data)
    assert [(name, new.figures(name)) for name in new.tables] == [
        (name, old.figures(name)) for name in old.tables
    ]


@pytest.mark.parametrize("name", ["post", "brill"])
def test_keys_go_into_clans_slots(clan_files, name):
    assert_rewritten_as_clan_would(clan_files[name])


@pytest.mark.parametrize("language", ["fra", "zho"])
def test_real_keys_go_into_clans_slots(shared, language):
    assert_rewritten_as_clan_would((shared / "data/grammars" / language / "post.db").read_bytes())


TEXT = st.text(st.characters(codec="utf-8", exclude_characters="\0"), max_size=70)
COUNTS = st.lists(st.integers(0, 2**31 - 1), max_size=22).map(tuple)


@given(st.lists(TEXT, max_size=5), st.dictionaries(TEXT, COUNTS, max_size=5))
def test_round_trip_across_block_boundaries(features, word_counts):
    database = Database(features=features, word_counts=word_counts)
    assert read_database(DatabaseReader(database_bytes(database))) == database


def test_vacant_brill_numbers_survive():
    rule = parse_rule(["-----", "v", "n", "CURWD", "café"])
    database = Database(brill_rules={3: rule}, brill_words={"walk": (8, 9)})
    assert read_database(DatabaseReader(database_bytes(database))) == database


@pytest.mark.parametrize(
    "data", [b"", b"WX", b"PK\x03\x04" * 99, b"WX\x21\x01\x55\x77" + bytes(300)]
)
def test_foreign_files(toy_path, data):
    toy_path.write_bytes(data)
    with pytest.raises(ModelError, match=r"post\.db: not a usable POST database"):
        load_database(toy_path)


@pytest.mark.parametrize("kept", [100, 266, 50_000, 235_000, -30, -2])
def test_truncated_files(toy_path, kept):
    toy_path.write_bytes(toy_path.read_bytes()[:kept])
    with pytest.raises(ModelError, match="posttrain"):
        load_database(toy_path)


@pytest.mark.parametrize("part", ["directory", "cell", "blob"])
def test_cycles(toy_path, part):
    data = bytearray(toy_path.read_bytes())
    _, _, cell, entry = next(found for found in cells(data) if found[0] == "_filter_in_")
    start, offset = {
        "directory": (number(data, 262), 516),
        "cell": (cell, 4),
        "blob": (number(data, entry + 4), 28),
    }[part]
    if part == "blob":
        data[start : start + 28] = b"x" * 28
    struct.pack_into("<i", data, start + offset, start)
    toy_path.write_bytes(data)
    with pytest.raises(ModelError, match="circle"):
        load_database(toy_path)


def test_random_damage_is_refused_or_harmless(clan_files, toy_path):
    sound, chance = clan_files["brill"], random.Random(1)
    places = [*range(235_136, len(sound) - 4), *(cell + 4 for *_, cell, _ in cells(sound))]
    tiers = ("pro|we ?|x n|fish^v|fish .", "n|walk^v|walk !", "det|a n|b^v|b n|c-PL^v|c-3S n|d^v|d")
    batch = [Sentence((), tuple(tier.split())) for tier in tiers]
    refused = 0
    for _ in range(200):
        data = bytearray(sound)
        for at in chance.sample(places, 3):
            value = chance.choice([0, 1, -1, -2, 9, 2**31 - 1, chance.choice(places)])
            struct.pack_into("<i", data, at & ~3, value)
        toy_path.write_bytes(data)
        try:
            with open_database(toy_path) as reader:
                listing = Listing(reader)
        except ModelError:
            refused += 1
            continue
        assert [*listing.rules(), *listing.matrix(), *listing.summary()]
        tagged = ClassicTagger(load_database(toy_path)).tag(batch)
        assert [len(result.items) for result in tagged] == [4, 2, 4]
    assert 20 < refused < 200
