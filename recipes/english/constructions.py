"""Utterances made from labelled ones, in either scheme, for constructions that both lack."""

from collections.abc import Iterator, Sequence
from random import Random

from recipes.english.labels import Parsed, chunks, tags
from recipes.english.nodes import Node
from recipes.english.rearranged import SUBJECT_NOUNS, Change, Word, assembled, split

NAMES = [
    "Ben",
    "Eve",
    "Sarah",
    "Peter",
    "Lucy",
    "Naomi",
    "Tom",
    "Emma",
    "Jack",
    "Anna",
    "Nina",
    "Ross",
    "Daddy",
    "Mommy",
    "Grandma",
]
NOUNS = " ".join(SUBJECT_NOUNS.values()).split()
COLOURS = ("red", "green", "big", "little", "yellow", "old")
PAIRED = (("", "and"),) * 5 + (("both", "and"), ("either", "or"), ("neither", "nor"))
MARKS = {",": "cm|cm", "‡": "beg|beg", "„": "end|end"}
ASIDES = tags("DISCOURSE VOCATIVE")
LONGEST = 12


def classic_constructions(trees: Sequence[Parsed], random: Random) -> Iterator[Parsed]:
    sizes: dict[Change, int] = {with_two_subjects: 300, addressed: 150, with_serial_verb: 150}
    return sample(trees, sizes, random)


def ud_constructions(trees: Sequence[Parsed], random: Random) -> Iterator[Parsed]:
    sizes: dict[Change, int] = {
        with_two_subjects: 300,
        addressed: 300,
        with_perfect_clitic: 300,
        with_ud_marks: 1200,
    }
    return sample(trees, sizes, random)


def with_two_subjects(words: list[Word], random: Random) -> list[Word] | None:
    """`they are here` as `the cow and the red hen are here`."""
    first = words[0].nodes[0]
    if words[0].text not in ("they", "we") or first.label not in ("SUBJ", "NSUBJ"):
        return None
    is_ud = first.label == "NSUBJ"
    opener, joiner = random.choice(PAIRED)
    left, right = (_noun_phrase(first, is_ud, random) for _ in range(2))
    one, other = left[-1].nodes[0], right[-1].nodes[0]
    one.attach(first.head, first.label)
    for node in first.children():
        node.head = one
    tag = "cconj" if is_ud else "coord"
    link = new_word(joiner, f"{tag}|{joiner}", other, "CC" if is_ud else "COORD")
    other.attach(one, "CONJ" if is_ud else "ENUM")
    if not is_ud and joiner == "and":
        link.nodes[0].attach(one, "CONJ")
        other.attach(link.nodes[0], "COORD")
    if opener and (is_ud or joiner != "and"):
        left.insert(0, new_word(opener, f"{tag}|{opener}", one, "CC-PRECONJ" if is_ud else "COORD"))
    return [*left, link, *right, *words[1:]]


def addressed(words: list[Word], random: Random) -> list[Word] | None:
    """`come and show me` as `Ben come and show me`: a name before a command is no subject."""
    if not _is_command(words) or len(words) < 5:
        return None
    verb, name = words[0].nodes[0], random.choice(NAMES)
    # Small children leave out their subjects, but seldom in so long an utterance.
    if not any(word.text in ("me", "your", "you", "please", "and") for word in words):
        return None
    tag, label = ("propn", "VOCATIVE") if verb.tag == "verb" else ("n:prop", "COM")
    return [new_word(name, f"{tag}|{name}", verb, label), *words]


def with_serial_verb(words: list[Word], random: Random) -> list[Word] | None:
    """`wash your hands` as `go wash your hands`."""
    verb, text = words[0].nodes[0], random.choice(("go", "go", "come"))
    if not _is_command(words) or verb.stem in ("go", "come", "let", "want", "like", "need", "have"):
        return None
    return (
        [new_word(text, f"v|{text}", verb, "SRL"), *words] if verb.children("OBJ", "COMP") else None
    )


def with_perfect_clitic(words: list[Word], random: Random) -> list[Word] | None:
    """`I've seen it` as `she's seen it` or `she'd seen it`."""
    size = 1 if len(words[0].nodes) == 2 else 2
    nodes = [node for word in words[:size] for node in word.nodes]
    if [(n.tag, n.label) for n in nodes] != [("pron", "NSUBJ"), ("aux", "AUX")]:
        return None
    if nodes[1].stem != "have":
        return None
    clitic = random.choice(("'s", "'d"))
    subject = random.choice(("he", "she") if clitic == "'s" else ("he", "she", "I", "we", "they"))
    return [Word(subject + clitic, f"pron|{subject}~aux|have", nodes), *words[size:]]


def with_ud_marks(words: list[Word], random: Random) -> list[Word] | None:
    """`okay I see Ben` as `okay ‡ I see „ Ben`, or with commas. The treebank has none of these."""
    if len(words) < 3 or any(word.text in MARKS for word in words):
        return None
    first, last, marked = words[0].nodes[0], words[-2].nodes[0], list(words)
    if last.label in ASIDES and not last.children():
        marked.insert(-2, _mark(random.choice("„,"), last))
    elif len(words) > 4 and words[-1].text == "?":
        helper = words[-3].nodes[0]
        if (helper.tag, helper.label) == ("aux", "PARATAXIS") and last.head is helper:
            marked.insert(-3, _mark(random.choice("„,"), helper))
    if first.label in ASIDES and not first.children() and marked[1].text not in MARKS:
        marked.insert(1, _mark(random.choice("‡,"), first))
    return marked if len(marked) > len(words) else None


def sample(trees: Sequence[Parsed], sizes: dict[Change, int], random: Random) -> Iterator[Parsed]:
    short = [parsed for parsed in dict.fromkeys(trees) if len(parsed.words) <= LONGEST]
    for change, size in sizes.items():
        random.shuffle(short)
        changed = filter(None, (change(split(parsed), random) for parsed in short))
        yield from (assembled(words) for _, words in zip(range(size), changed, strict=False))


def _is_command(words: Sequence[Word]) -> bool:
    verb = words[0].nodes[0]
    return (
        (verb.tag in ("v", "verb") and verb.label == "ROOT" and words[0].text == verb.stem)
        and words[-1].text != "?"
        and not verb.children("SUBJ", "NSUBJ", "VOCATIVE", "COM", "END", "BEG")
    )


def _noun_phrase(beside: Node, is_ud: bool, random: Random) -> list[Word]:
    if random.random() < 0.25:
        name = random.choice(NAMES)
        return [new_word(name, f"{'propn' if is_ud else 'n:prop'}|{name}", beside, "")]
    text, colour = random.choice(NOUNS), random.choice(COLOURS)
    noun = new_word(text, f"{'noun' if is_ud else 'n'}|{text}", beside, "")
    article = new_word("the", "det|the" if is_ud else "det:art|the", noun.nodes[0], "DET")
    if random.random() < 0.7:
        return [article, noun]
    return [
        article,
        new_word(colour, f"adj|{colour}", noun.nodes[0], "AMOD" if is_ud else "MOD"),
        noun,
    ]


def _mark(text: str, head: Node) -> Word:
    return new_word(text, MARKS[text], head, "PUNCT")


def new_word(text: str, item: str, head: Node, label: str) -> Word:
    return Word(text, item, [Node(*chunks(item)[0], label, 0, head.sentence, head)])
