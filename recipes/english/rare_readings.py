"""Utterances made from labelled ones, in either scheme, to teach rare readings of common words."""

from collections.abc import Iterator, Sequence
from random import Random

from recipes.english.constructions import new_word, sample
from recipes.english.labels import Parsed
from recipes.english.rearranged import Change, Word

CONTAINERS = ("tin", "garbage", "soup", "oil", "paint", "milk", "soda", "water")
DOERS = ("doggie", "dolly", "kitty", "bunny", "boy", "bear", "man", "teddy", "girl", "baby")
DOINGS = ("sleep", "cry", "jump", "walk", "fall", "swim", "drink", "dance", "ride", "hide", "talk")


def rare_readings(trees: Sequence[Parsed], random: Random) -> Iterator[Parsed]:
    sizes: dict[Change, int] = {
        with_future_a: 70,
        with_a_go: 40,
        with_a_can: 50,
        with_ta: 30,
        with_bout: 30,
        with_bare_verb: 50,
    }
    return sample(trees, sizes, random)


def with_future_a(words: list[Word], _random: Random) -> list[Word] | None:
    """`I'll get it` as `I'm a get it`."""
    verb = words[0].nodes[0].head
    if words[0].text != "I'll" or not verb or words[1].nodes[0] is not verb:
        return None
    is_ud = verb.tag == "verb"
    subject = Word("I'm", "pron|I~aux|be" if is_ud else "pro:sub|I~aux|be&1S", words[0].nodes)
    return [subject, new_word("a", "aux|a" if is_ud else "mod|a", verb, "AUX"), *words[1:]]


def with_a_go(words: list[Word], _random: Random) -> list[Word] | None:
    """`can I have a turn` as `can I have a go`."""
    for at, word in enumerate(words[2:], 2):
        noun = word.nodes[0]
        is_had = noun.label == "OBJ" and noun.head and noun.head.stem in ("have", "want")
        if is_had and _is_plain_noun(word) and words[at - 1].text in ("a", "another"):
            return _replaced(words, at, "go", noun.tag)
    return None


def with_a_can(words: list[Word], random: Random) -> list[Word] | None:
    """`it's in the box` as `it's in the paint can`."""
    for at, word in enumerate(words[2:], 2):
        noun, before = word.nodes[0], (words[at - 2].text, words[at - 1].text)
        if _is_plain_noun(word) and before in (("in", "the"), ("into", "the"), ("open", "the")):
            kind, label = random.choice(CONTAINERS), "MOD" if noun.tag == "n" else "COMPOUND"
            changed = _replaced(words, at, "can", noun.tag)
            return [*changed[:at], new_word(kind, f"{noun.tag}|{kind}", noun, label), *changed[at:]]
    return None


def with_ta(words: list[Word], _random: Random) -> list[Word] | None:
    """`okay Mommy` as `ta Mommy`."""
    tag = words[0].nodes[0].tag
    fits = words[0].text in ("okay", "thanks", "thank_you", "hi") and tag in ("co", "intj")
    return _replaced(words, 0, "ta", tag) if fits and len(words) <= 5 else None


def with_bout(words: list[Word], _random: Random) -> list[Word] | None:
    """`what about me` as `what bout me`."""
    if all(word.text != "about" for word in words):
        return None
    return [word._replace(text="bout") if word.text == "about" else word for word in words]


def with_bare_verb(words: list[Word], random: Random) -> list[Word] | None:
    """`he fell .` as `doggie jump .`, which a child seldom means as two nouns."""
    if len(words) != 3 or words[-1].text != "." or len(words[0].nodes + words[1].nodes) != 2:
        return None
    subject, verb = words[0].nodes[0], words[1].nodes[0]
    if subject.label not in ("SUBJ", "NSUBJ") or verb.tag not in ("v", "verb"):
        return None
    words = _replaced(words, 0, random.choice(DOERS), "n" if verb.tag == "v" else "noun")
    return _replaced(words, 1, random.choice(DOINGS), verb.tag)


def _is_plain_noun(word: Word) -> bool:
    noun = word.nodes[0]
    return noun.tag in ("n", "noun") and word.text == noun.stem


def _replaced(words: list[Word], at: int, text: str, tag: str) -> list[Word]:
    return [*words[:at], Word(text, f"{tag}|{text}", words[at].nodes), *words[at + 1 :]]
