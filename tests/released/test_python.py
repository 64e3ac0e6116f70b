"""A program written against the Python interface of c7d87b8 keeps working."""

import inspect

import pytest

import clanmor

NAMES = {"Chunk", "ClanmorError", "Grammar", "Item", "Reading", "TaggedUtterance", "Transcript"}
NAMES |= {"Word", "__version__", "load", "read"}
SIGNATURES = {
    "load": "grammar=None, *, classic=False, ud=False",
    "read": "path, encoding=None",
    "Grammar.analyze": "self, word",
    "Grammar.tag": "self, text",
    "Grammar.annotate": "self, transcript, *, speakers=None, precode=None",
    "Grammar.why": "self, word",
    "Grammar.generate": "self, stem, depth=2",
    "Transcript.write": "self, path",
    "Item.parse": "text",
    "Reading.parse": "text",
    "Chunk.parse": "text",
}


def test_every_name_is_still_public():
    assert set(clanmor.__all__) >= NAMES
    assert all(hasattr(clanmor, name) for name in NAMES)


@pytest.mark.parametrize("name", SIGNATURES)
def test_old_arguments_keep_their_names_places_and_defaults(name):
    function = clanmor
    for part in name.split("."):
        function = getattr(function, part)
    parameters = inspect.signature(function).parameters
    by_position, _, by_name = SIGNATURES[name].partition(", *, ")
    old = dict(
        text.partition("=")[::2] for text in f"{by_position}, {by_name}".strip(", ").split(", ")
    )
    positional = [p.name for p in parameters.values() if p.kind is p.POSITIONAL_OR_KEYWORD]
    assert positional[: by_position.count(",") + 1] == list(old)[: by_position.count(",") + 1]
    assert all(repr(parameters[key].default) == default for key, default in old.items() if default)
    assert all(p.default is not p.empty for p in parameters.values() if p.name not in old)


def test_the_members_of_a_grammar_and_its_analyses(stored):
    grammar = clanmor.load(stored / "grammar")
    assert grammar.path == stored / "grammar"
    assert [str(reading) for reading in grammar.analyze("ponies")] == ["n|pony-PL"]
    assert "n|pony-PL" in str(grammar.why("ponies"))
    assert ("ponies", "n|pony-PL") in [tuple(form) for form in grammar.generate("pony")]
    utterance = grammar.tag("where's my ball ?")
    assert isinstance(utterance, clanmor.TaggedUtterance)
    assert utterance.mor == "pro|where~cop|be&3S det|my n|ball ?"
    assert utterance.gra == "1|2|PRED 2|0|ROOT 3|4|DET 4|2|SUBJ 5|2|PUNCT"
    assert list(utterance) == list(utterance.words)
    word = utterance.words[0]
    assert isinstance(word, clanmor.Word)
    assert (word.text, word.head, word.relation) == ("where's", 2, "PRED")
    assert [tuple(relation) for relation in word.relations] == [(1, 2, "PRED"), (2, 0, "ROOT")]
    assert word.item.readings == (word.analysis,)
    assert utterance.words[-1].analysis.category is None


def test_the_members_of_items():
    text = "pro|le$re#v|voir&3S-PAST=see~neg|pas^n|+n|bird+n|house"
    item = clanmor.Item.parse(text)
    assert str(item) == text
    verb, compound = item.readings
    assert (verb.category, verb.stem) == ("v", "voir")
    assert verb.chunks == (*verb.preclitics, verb.host, *verb.postclitics)
    assert [chunk.stem for chunk in verb.chunks] == ["le", "voir", "pas"]
    host = verb.host
    assert (host.prefixes, host.suffixes, host.fused_features) == (("re",), ("PAST",), ("3S",))
    assert (list(map(str, host.affixes)), host.gloss) == (["&3S", "-PAST"], "see")
    assert [part.stem for part in compound.host.parts] == ["bird", "house"]


def test_the_members_of_a_transcript(stored, tmp_path):
    transcript = clanmor.read(stored / "plain.cha")
    child = transcript.participants["CHI"]
    assert (child.name, child.role, child.age) == ("Kim", "Target_Child", "2;06.")
    assert transcript.languages == ["eng"]
    assert clanmor.load(stored / "grammar").annotate(transcript, speakers=["CHI"]) is transcript
    first, second = transcript.utterances[:2]
    assert (first.speaker, first.main, first.line) == ("CHI", "where's my ball ?", 6)
    assert (first.tier("%mor"), second.tier("%mor")) == (
        "pro|where~cop|be&3S det|my n|ball ?",
        None,
    )
    transcript.write(tmp_path / "a.cha")
    assert (tmp_path / "a.cha").read_bytes() == str(transcript).encode()
    with pytest.raises(clanmor.ClanmorError, match="no such file"):
        clanmor.read(tmp_path / "missing.cha")
