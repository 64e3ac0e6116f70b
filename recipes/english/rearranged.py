"""New utterances made from labelled ones, for constructions that the gold has too seldom."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import pairwise
from random import Random
from typing import NamedTuple

from recipes.english.labels import Parsed, chunks, tags
from recipes.english.nodes import VERBS, Node, nodes_of, tree_of

SUBORDINATORS = tags("when if after before while")
BARE_PARTICIPLES = ("put", "cut", "hit", "hurt", "read", "shut")
DETERMINERS = (("the", "det:art"), ("that", "det:dem"), ("this", "det:dem"), ("my", "det:poss"))
SUBJECT_NOUNS = {
    "he": "boy man bear bird brother duck frog monkey rabbit uncle",
    "she": "girl lady baby cow doll friend hen mother sister aunt",
    "it": "balloon boat clock door engine hat milk motor pen truck",
}
LONGEST_CLAUSE = 9


class Word(NamedTuple):
    text: str
    item: str
    nodes: list[Node]


Change = Callable[[list[Word], Random], list[Word] | None]


def rearrangements(trees: Sequence[Parsed], random: Random) -> Iterator[Parsed]:
    """A sample of each kind, small enough to leave the natural frequencies recognisable."""
    distinct = list(dict.fromkeys(trees))
    random.shuffle(distinct)
    sizes: dict[Change, int] = {
        fronted: 400,
        inverted: 400,
        pointed_at: 300,
        with_noun_subject: 700,
        with_tag_word: 150,
        with_bare_participle: 60,
    }
    for change, size in sizes.items():
        yield from _first(size, (change(split(parsed), random) for parsed in distinct))
    perfects = [parsed for parsed in distinct if "~aux|have" in parsed.items[0]]
    yield from _first(300, (with_has(split(parsed), random) for parsed in perfects * 3))
    clauses = [parsed for parsed in distinct if _is_statement(split(parsed))]
    yield from _first(500, (joined(split(a), split(b), random) for a, b in pairwise(clauses)))


def fronted(words: list[Word], _random: Random) -> list[Word] | None:
    """`we ran when it rained` as `when it rained we ran`."""
    clauses = _root(words).children("CJCT")
    if (
        not clauses
        or words[-1].text != "."
        or words[0].nodes[0].label not in ("SUBJ", "DET", "ROOT")
    ):
        return None
    moved = _phrase(words, clauses[-1])
    if not moved or moved[0].text not in SUBORDINATORS or moved != words[-len(moved) - 1 : -1]:
        return None
    return [*moved, *words[: -len(moved) - 1], words[-1]]


def inverted(words: list[Word], _random: Random) -> list[Word] | None:
    """`the soup is hot .` as `is the soup hot ?`"""
    if not _is_statement(words):
        return None
    subject = _phrase(words, _root(words).children("SUBJ")[0])
    verb, *rest = words[len(subject) :]
    if len(subject) < 2 or verb.text not in ("is", "are", "was", "were") or len(rest) < 2:
        return None
    return [verb, *subject, *rest[:-1], rest[-1]._replace(text="?", item="?")]


def pointed_at(words: list[Word], random: Random) -> list[Word] | None:
    """`the dog bites` as `that dog bites`, which children's verbless `that dog` would outvote."""
    if not _is_statement(words):
        return None
    words = (random.random() < 0.3 and inverted(words, random)) or words
    for at, word in enumerate(words[:2]):
        noun = word.nodes[0].head
        is_singular = noun and (noun.tag, noun.label) == ("n", "SUBJ") and not noun.inflection
        if word.text == "the" and is_singular:
            text = random.choice(("this", "that"))
            return [*words[:at], Word(text, f"det:dem|{text}", word.nodes), *words[at + 1 :]]
    return None


def with_noun_subject(words: list[Word], random: Random) -> list[Word] | None:
    """`he's got it` as `the boy's got it`: after a noun, 's and -s have more readings."""
    pronoun, apostrophe, clitic = words[0].text.partition("'")
    has_s = clitic == "s" or "3S" in _root(words).inflection
    if pronoun not in SUBJECT_NOUNS or not has_s or not _is_statement(words):
        return None
    noun = random.choice(SUBJECT_NOUNS[pronoun].split())
    item = "".join([f"n|{noun}", *words[0].item.partition("~")[1:]])
    determiner = _new(*random.choice(DETERMINERS), words[0].nodes[0], "DET")
    return [determiner, Word(noun + apostrophe + clitic, item, words[0].nodes), *words[1:]]


def with_has(words: list[Word], random: Random) -> list[Word] | None:
    """`I've got it` as `she's got it` or `the girl's got it`: `has` is the rarest sense of 's."""
    verb = _root(words)
    is_active = verb.stem in ("get", "be") or verb.children("OBJ") or len(verb.children("AUX")) > 1
    if not words[0].item.endswith(("~aux|have", "~aux|have&3S")) or not is_active:
        return None
    pronoun = random.choice(("he", "she"))
    words = [Word(f"{pronoun}'s", f"pro:sub|{pronoun}~aux|have&3S", words[0].nodes), *words[1:]]
    return (random.random() < 0.5 and with_noun_subject(words, random)) or words


def with_tag_word(words: list[Word], random: Random) -> list[Word] | None:
    """`it's a cow .` as `it's a cow right ?`"""
    if not _is_statement(words) or words[-2].nodes[-1].label not in ("OBJ", "POBJ", "PRED"):
        return None
    tag_word = _new("right", "co", _root(words), "COM")
    comma = [_new(",", "cm", _root(words), "LP")] if random.random() < 0.3 else []
    return [*words[:-1], *comma, tag_word, words[-1]._replace(text="?", item="?")]


def with_bare_participle(words: list[Word], random: Random) -> list[Word] | None:
    """`she has eaten it` as `she has cut it`, where only the auxiliary shows the participle."""
    verb = _root(words)
    is_perfect = "PASTP" in verb.inflection and [n.stem for n in verb.children("AUX")] == ["have"]
    if not is_perfect or verb.stem == "get" or not verb.children("OBJ"):
        return None
    text = random.choice(BARE_PARTICIPLES)
    return [Word(text, f"part|{text}&PASTP", w.nodes) if w.nodes == [verb] else w for w in words]


def joined(first: list[Word], second: list[Word], random: Random) -> list[Word] | None:
    """Two statements as one, the second with a noun for its subject."""
    verb = _root(second)
    if verb.children("SUBJ")[0].tag not in ("n", "n:prop"):
        return None
    verb.attach(_root(first), "CJCT")
    link = [_new("and", "coord", verb, "LINK")] if random.random() < 0.8 else []
    return [*first[:-1], *link, *second[:-1], first[-1]]


def split(parsed: Parsed) -> list[Word]:
    nodes = iter(nodes_of(parsed.items, parsed.tree))
    pairs = zip(parsed.words, parsed.items, strict=True)
    return [Word(text, item, [next(nodes) for _ in chunks(item)]) for text, item in pairs]


def assembled(words: Sequence[Word]) -> Parsed:
    nodes = [node for word in words for node in word.nodes]
    for position, node in enumerate(nodes):
        node.position = position
    return Parsed(tuple(w.text for w in words), tuple(w.item for w in words), tree_of(nodes))


def _first(size: int, changed: Iterable[list[Word] | None]) -> Iterator[Parsed]:
    return (assembled(words) for _, words in zip(range(size), filter(None, changed), strict=False))


def _root(words: Sequence[Word]) -> Node:
    terminator = words[-1].nodes[0]
    return terminator.head or terminator


def _phrase(words: Sequence[Word], head: Node) -> list[Word]:
    nodes = head.phrase()
    return [word for word in words if word.nodes[0] in nodes]


def _is_statement(words: Sequence[Word]) -> bool:
    """One short clause that opens with its subject."""
    root = _root(words)
    subjects = root.children("SUBJ")
    return (
        words[-1].text == "."
        and len(words) <= LONGEST_CLAUSE
        and root.tag in VERBS
        and not root.children("CJCT", "COM", "END", "TAG", "CONJ")
        and len(subjects) == 1
        and subjects[0].tag != "pro:int"
        and subjects[0].phrase()[0] is words[0].nodes[0]
    )


def _new(text: str, tag: str, head: Node, label: str) -> Word:
    item = "cm|cm" if tag == "cm" else f"{tag}|{text}"
    return Word(text, item, [Node(*chunks(item)[0], label, 0, head.sentence, head)])
