"""Labelling raw transcripts: a first parser's trees, corrected by agreement and valency.

This is self-training with constraints. A parser that has read mostly news takes any noun after
a verb for its object. But in `viene el lobo` the verb takes no object and agrees with the noun,
which must therefore be its subject. Such arcs are put right, and a tree that is still impossible
is thrown away; the final parser learns the pattern from thousands of natural examples.
"""

import re
from collections.abc import Iterator, Sequence

from clanmor.stages import Items, Parser, Words
from lex.spanish.entry import word_set
from recipes.spanish.tokens import MARKS, PREPOSITIONS, VERBS, Link, Parse

# Verbs, by their stems, whose noun is the subject wherever it stands.
_INTRANSITIVE = word_set("""
    i veni llega sali entra cae falta sobra queda gusta encanta dole apetece importa interesa
    molesta parece cabe existi ocurri sucede aparece desaparece nace mori crece vivi dormi trabaja
    llora reí vola nada camina anda funciona sona ladra brilla arde vale costa dura servi llove
    hervi cuaja fermenta acudi regresa volve juga chilla grita ole huí viaja descansa
""")
# So is that of these, when they have `se`.
_CHANGES_OF_STATE = word_set("""
    rompe acaba termina olvida perde escapa abri cerra apaga encende quema moja mancha seca
    estropea enfada enoja asusta senta levanta desperta acosta esconde move para marcha casa baña
    ve oí llena enfria deshace derreti hundi usa necesita vende
""")
_TIMES = word_set("""
    vez día año noche tarde mañana semana mes rato hora verano invierno lunes martes miércoles
    jueves viernes sábado domingo momento minuto
""")
_PEOPLE = word_set("""
    niño chico hijo hermano abuelo tío primo nieto amigo novio vecino compañero muchacho esposo
    maestro médico brujo dueño mamá papá madre padre señor señora hombre mujer marido gente nene
    nena bebé profesor profe rey reina princesa príncipe doctor policía lobo
""")
_PERSONS = {"yo": "1S", "tú": "2S", "vos": "2S", "nosotro": "1P", "vosotro": "2P"}
_ARGUMENTS = ("n", "n:prop", "pro:sub", "pro:dem", "pro:indef", "pro:int", "pro:poss")
_CLITICS = ("pro:obj", "pro:ind", "pro:refl", "pro:clit")
_ADVERBIAL = ("dónde", "adónde", "cómo", "cuándo", "porqué", "por_qué", "para_qué")
_OUTSIDE = ("co", *MARKS)
# The only relations that a function word can have, and the only categories that can have these.
_RELATIONS = {
    **dict.fromkeys(PREPOSITIONS, ("case", "mark", "fixed")),
    **dict.fromkeys(("det:art", "det:dem", "det:poss"), ("det",)),
    **dict.fromkeys(_CLITICS, ("obj", "obl", "expl", "det")),
    **{"coord": ("cc",), "conj": ("mark", "cc"), "aux": ("aux",), "co": ("discourse",)},
    **dict.fromkeys(MARKS, ("punct",)),
}
_CATEGORIES = {
    "det": ("det:art", "det:dem", "det:poss", "qn", "pro:int", "pro:obj"),
    "case": (*PREPOSITIONS, "adv", "pro:rel"),
    "advmod": ("adv", "pro:int", "pro:rel"),
    "amod": ("adj", "part", "pro:poss"),
    "aux": VERBS,
    "cop": VERBS,
    "punct": MARKS,
}
_LEAVES = ("det", "case", "mark", "cc", "aux", "cop", "expl", "punct")


def labelled(tiers: Sequence[tuple[Words, Items]], parser: Parser) -> Iterator[Parse]:
    """Communicators and vocatives at the edges are attached by rule, and the rest is parsed."""
    spans = [(words, items, *span) for words, items in tiers if (span := _core(items))]
    cores = [(*items[start:end], items[-1]) for _, items, start, end in spans]
    lines = [(*words[start:end], words[-1]) for words, _, start, end in spans]
    trees = parser.parse(cores, lines)
    for (words, items, start, end), line, tree in zip(spans, lines, trees, strict=True):
        parse = Parse.of(line, items[start:end], tree)
        if all(correct(parse, link) for link in parse.links) and is_possible(parse):
            before = Parse.of((*words[:start], "."), items[:start]).links
            after = Parse.of(words[end:], items[end:]).links
            if _attach(before[::-1], parse.root) and _attach(after, parse.root):
                parse.links = before + parse.links + after
                yield parse


def correct(parse: Parse, head: Link) -> bool:
    """Relabel the dependents of one word. False if they cannot be made to fit it."""
    _settle_asides(parse, head)
    head = _without_noun_predicate(parse, head)
    if head.role in ("aux", "cop"):
        return True
    finite = next((x for x in (head, *parse.children(head, "aux", "cop")) if x.person), None)
    bare = [
        child
        for child in parse.children(head, "nsubj", "obj", "obl", "appos", "xcomp")
        if child.tag in _ARGUMENTS and not parse.children(child, "case")
    ]
    if not finite:
        for child in bare if head.tag in VERBS and head.stem in _INTRANSITIVE else ():
            if child.role == "obj" and child.stem not in _TIMES:  # va a venir el lobo
                child.head = head.head if head.role == "xcomp" else head
                child.relation = "nsubj"
        return True
    if parse.children(head, "cop") or head.tag not in VERBS:
        bare = [child for child in bare if child.tag != "pro:dem"]  # eso son peces
    else:
        for child in bare:
            _settle(parse, child, head, finite)
        objects = [child for child in bare if child.role == "obj"]
        if len(objects) == 2 and not parse.children(head, "nsubj"):
            chosen = objects[1] if objects[0].tag == "pro:int" else objects[0]  # qué come el oso
            chosen.relation = "nsubj" if _agrees(parse, chosen, finite) else "obj"
    return all(_agrees(parse, x, finite) for x in bare if x.role == "nsubj")


def _settle_asides(parse: Parse, head: Link) -> None:
    for child in parse.children(head):
        if child.tag == "co":
            child.relation = "discourse"
        elif child.tag == "pro:int" and child.stem in _ADVERBIAL and head.tag in VERBS:
            child.relation = "advmod"
        elif child.role == "appos" and child.tag == "n:prop" and child is parse.links[-1]:
            is_title = head.stem in _PEOPLE or head.tag == "n:prop"
            if not is_title:
                child.head, child.relation = parse.root, "vocative"


def _without_noun_predicate(parse: Parse, head: Link) -> Link:
    """A noun is never the predicate of `estar`: in `ya está la sopa` it is the subject."""
    copulas = [link for link in parse.children(head, "cop") if link.stem == "esta"]
    if not copulas or head.tag not in _ARGUMENTS[:4] or parse.children(head, "case", "nsubj"):
        return head
    verb = copulas[0]
    for child in parse.children(head):
        if child.role not in ("det", "amod", "nummod", "nmod", "acl", "appos", "flat"):
            child.head = verb
    verb.head, verb.relation = head.head, head.relation
    head.head, head.relation = verb, "nsubj"
    return verb


def _settle(parse: Parse, noun: Link, verb: Link, finite: Link) -> None:
    agrees = _agrees(parse, noun, finite)
    clitics = [x for x in parse.children(verb) if x.tag in _CLITICS]
    has_se = any(x.tag == "pro:refl" for x in clitics)
    has_object = any(x.word in ("lo", "la", "los", "las") or x.stem == "OBJ" for x in clitics)
    is_after = parse.precedes(verb, noun)
    if noun.tag == "pro:sub" or (noun.stem == "quién" and verb.stem != "habe"):
        noun.relation = "nsubj"
    elif noun.stem in _TIMES and verb.stem not in ("tene", "hace", "habe", "cumpli", "pasa"):
        noun.relation = noun.relation if noun.role == "nsubj" and agrees else "obl"
    elif verb.stem == "llama" and clitics:
        is_name = noun.tag == "n:prop" or (not parse.children(noun, "det") and noun.tag == "n")
        noun.relation = "xcomp" if is_name and is_after else noun.relation
    elif noun.tag == "n:prop" and not agrees:
        noun.relation = "vocative"
    elif verb.stem == "habe" or (noun.stem == "qué" and verb.stem not in (*_INTRANSITIVE, "pasa")):
        noun.relation = "obj"
    elif not agrees:
        noun.relation = "nsubj" if verb.stem in _INTRANSITIVE else "obj"
    elif verb.stem in _INTRANSITIVE or verb.stem in ("esta", "pasa") or (has_object and is_after):
        noun.relation = "nsubj" if verb.stem != "pasa" or noun.tag != "n" else noun.relation
    elif is_person(parse, noun) and verb.stem != "habe":
        noun.relation = "nsubj"  # as an object, it would need the personal a
    elif not is_after and any(_doubles(clitic, noun) for clitic in clitics):
        noun.relation = "obj"
    elif has_se and (verb.stem in _CHANGES_OF_STATE or (len(clitics) > 1 and not has_object)):
        noun.relation = noun.relation if noun.role == "nsubj" else "nsubj"


def is_person(parse: Parse, noun: Link) -> bool:
    """Whether this names a certain person."""
    if noun.chunk == "pro:indef|todo-m-PL" and noun.head:
        return not any(link.word == "los" for link in parse.children(noun.head))
    is_definite = any(x.stem not in ("un", "otro") for x in parse.children(noun, "det"))
    return noun.stem in ("mamá", "papá", "nadie", "alguien") or (
        noun.stem in _PEOPLE and is_definite
    )


def _doubles(clitic: Link, noun: Link) -> bool:
    """Whether this is the `la` of `la sopa la hago yo`."""
    form = "l" + ("a" if re.search("[-&]f", noun.chunk) else "o") + "s" * ("PL" in noun.chunk)
    return noun.tag in ("n", "pro:dem") and noun.stem not in _PEOPLE and clitic.word == form


def _agrees(parse: Parse, noun: Link, verb: Link) -> bool:
    persons, number = verb.person or ("", "")
    if parse.children(noun, "conj") and number == "P":
        return True
    if noun.stem in _PERSONS:
        return _PERSONS[noun.stem][0] in persons and _PERSONS[noun.stem][1] == number
    is_plural = "PL" in noun.chunk or bool(parse.children(noun, "nummod"))
    if is_plural and number == "P" and (noun.stem == "todo" or parse.precedes(noun, verb)):
        return noun.stem in ("todo", *_PEOPLE) or "3" in persons  # todos vamos
    is_command = verb.tag == "imp" and noun.stem != "usted"
    return "3" in persons and not is_command and (number == "P") == is_plural


def is_possible(parse: Parse) -> bool:
    for link in parse.links:
        role = link.role
        # el de arriba, lo que quieras
        stands_for_noun = link.tag == "det:art" and parse.children(link, "nmod", "acl")
        is_usual = role in _RELATIONS.get(link.tag, (role,)) or (
            role == "root" and link.tag == "co"
        )
        if not (is_usual or stands_for_noun) or role in ("dep", "orphan"):
            return False
        if link.tag not in _CATEGORIES.get(role, (link.tag,)):
            return False
        if role in _LEAVES and any(child.role != "fixed" for child in parse.children(link)):
            return False
        if role in ("det", "case", "mark", "cc") and link.head and parse.precedes(link.head, link):
            return False
        if len(parse.children(link, "nsubj")) > 1 or len(parse.children(link, "cop")) > 1:
            return False
        if sum(child.tag in _ARGUMENTS for child in parse.children(link, "obj")) > 1:
            return False
    return True


def _core(items: Items) -> tuple[int, int] | None:
    """The span between the outer communicators, and what ‡, „ or a comma sets off with them."""
    tags = [item.partition("|")[0] for item in items[:-1]]
    start = _outside(tags)
    end = len(tags) - _outside(tags[start:][::-1])
    if start == len(tags):  # nothing but communicators
        start = tags.index("beg") + 1 if "beg" in tags else 0
        end = start + 1
    is_whole = start < end <= len(tags) and not {"beg", "end"} & set(tags[start:end])
    return (start, end) if is_whole and all("|" in item for item in items[:-1]) else None


def _outside(tags: list[str]) -> int:
    for place, (tag, after) in enumerate(zip(tags, [*tags[1:], ""], strict=False)):
        is_set_off = after in ("beg", "end") or (after == "cm" and tag in ("n:prop", "adv"))
        if tag not in _OUTSIDE and not is_set_off:
            return place
    return len(tags)


def _attach(outer: list[Link], root: Link) -> bool:
    """`outer` runs away from the root. A mark hangs on the word that it sets off."""
    if (outer and outer[-1].tag in MARKS) or not all(link.word for link in outer):
        return False
    phrase = root
    for link in reversed(outer):
        if link.tag in MARKS:
            link.head, link.relation = phrase, "punct"
        else:
            is_adverb = link.tag == "adv" and link.stem != "no"
            kind = "vocative" if link.tag in ("n", "n:prop") else "discourse"
            link.head, link.relation = root, "advmod" if is_adverb else kind
            phrase = link
    return True
