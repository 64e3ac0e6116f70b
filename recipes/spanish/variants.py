"""Making written sentences more like speech: short, without commas, and often only a phrase."""

from collections.abc import Iterator, Sequence
from random import Random

from recipes.spanish.silver import is_person
from recipes.spanish.tokens import MARKS, Link, Parse

_WITH_COMMAS = 0.25
_LONGEST_INVERTED = 4
_FILLERS = ("pues", "pues", "eh", "bueno", "claro", "o_sea", "mm", "hombre")
_AFTER_FILLERS = ("nsubj", "obj", "obl", "xcomp", "ccomp", "advcl", "conj", "parataxis")
_ASIDES = ("vocative", "discourse")
_ADDRESSEES = (
    *("n|mamá&f", "n|papá&m", "n|mami&f", "n|papi&m", "n|cariño&m", "co|hija", "co|hijo"),
    *("n:prop|Ana", "n:prop|Juan", "n:prop|Mamá", "n:prop|Papá", "n:prop|María"),
)
_WITH_CHAT_MARKS = 0.3
_WITH_AND = 0.4
_LONGEST = 40
_FRAGMENTS = 0.04
# The chance that a dependent is left out of a shortened clause, with all below it.
_OMITTED = {
    **{"appos": 1, "parataxis": 1, "punct": 1, "dep": 1, "flat": 0.5, "acl": 0.7, "advcl": 0.7},
    **{"conj": 0.7, "nmod": 0.65, "obl": 0.4, "amod": 0.4, "nsubj": 0.3},
}
_CLAUSES = ("root", "ccomp", "advcl", "conj", "parataxis")
_PHRASES = ("nsubj", "obj", "obl")


def spoken(parse: Parse, random: Random) -> Parse | None:
    """The whole sentence, most often without its commas."""
    keeps_commas = random.random() < _WITH_COMMAS
    kept = [link for link in parse.links if keeps_commas or link.word != ","]
    return parse.part(kept) if len(kept) <= _LONGEST and parse.can_stand(kept) else None


def shortened(parse: Parse, random: Random) -> Iterator[Parse]:
    """Each clause on its own, and a few noun phrases, with fewer modifiers."""
    for link in parse.links:
        is_clause = link.role in _CLAUSES and (link.person or parse.children(link, "cop", "aux"))
        if is_clause or (link.role in _PHRASES and random.random() < _FRAGMENTS):
            kept = set(_pruned(parse, link, random))
            links = [each for each in parse.links if each in kept]
            if len(links) > 1 and parse.can_stand(links):
                yield parse.part(links)


def _pruned(parse: Parse, link: Link, random: Random) -> Iterator[Link]:
    yield link
    for child in parse.children(link):
        is_needed = not child.word or child.tag == "pro:rel"
        if is_needed or random.random() >= _OMITTED.get(child.role, 0):
            yield from _pruned(parse, child, random)


def run_on(parts: Sequence[Parse], random: Random) -> Parse:
    """Several clauses as one utterance, as in a story: joined by `y`, or by nothing."""
    first, *others = (part.part(part.links) for part in parts)
    root = first.root
    for clause in others:
        head = clause.root
        if not clause.children(head, "cc") and random.random() < _WITH_AND:
            first.links.append(Link("y", "coord|y", "cc", head))
        is_joined = first.links[-1].head is head or clause.children(head, "cc")
        head.head, head.relation = root, "conj" if is_joined else "parataxis"
        first.links += clause.links
    return first


def inverted(parse: Parse) -> Parse | None:
    """`mamá hace pan` as `hace mamá pan`. In writing, a noun after such a verb is its object."""
    for subject in parse.links:
        verb = subject.head
        if subject.role != "nsubj" or not verb or verb.tag not in ("v", "part"):
            continue
        phrase = parse.phrase(subject)
        is_who = subject.tag in ("n:prop", "pro:sub") or is_person(parse, subject)
        if is_who and len(phrase) <= _LONGEST_INVERTED and parse.precedes(subject, verb):
            rest = [link for link in parse.links if link not in phrase]
            after = rest.index(verb) + 1
            if all(link.word for link in (*phrase, *rest[after : after + 1])):
                return parse.part([*rest[:after], *phrase, *rest[after:]])
    return None


def with_filler(parse: Parse, random: Random) -> Parse:
    """With a communicator just before one of the root's phrases, or at the start."""
    parse = parse.part(parse.links)
    starts = [parse.phrase(link)[0] for link in parse.children(parse.root, *_AFTER_FILLERS)]
    start = random.choice([link for link in starts if link.word] or parse.links[:1])
    word = random.choice(_FILLERS)
    parse.links.insert(parse.links.index(start), Link(word, f"co|{word}", "discourse", parse.root))
    return parse


def addressed(parse: Parse, random: Random) -> Parse:
    """With a term of address at one end, behind a comma."""
    parse = parse.part(parse.links)
    item = random.choice(_ADDRESSEES)
    name = Link(item.partition("|")[2].partition("&")[0], item, "vocative", parse.root)
    comma = Link(",", "cm|cm", "punct", name)
    is_first = random.random() < 0.5
    parse.links = [name, comma, *parse.links] if is_first else [*parse.links, comma, name]
    return parse


def set_off(parse: Parse, random: Random) -> Parse:
    """Often with ‡ after an opening aside, and „ before a closing one. The raw text has few."""
    if len(parse.links) < 2 or random.random() >= _WITH_CHAT_MARKS:
        return parse
    parse = parse.part(parse.links)
    for word, tag in (("‡", "beg"), ("„", "end")):
        aside, beside, *rest = parse.links
        others = rest if beside.tag == "cm" and beside.head is aside else [beside, *rest]
        is_alone = not any(link.head is aside for link in others)
        is_between_words = aside.word and (beside.word or tag == "end")
        if aside.role in _ASIDES and is_alone and is_between_words and others[0].tag not in MARKS:
            parse.links = [aside, Link(word, f"{tag}|{tag}", "punct", aside), *others]
        parse.links.reverse()  # The second round starts from the end, and turns them back.
    return parse
