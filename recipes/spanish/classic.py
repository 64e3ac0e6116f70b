"""From a UD tree to the classic relations.

UD hangs function words on content words. The classic scheme makes heads of prepositions, copulas,
modals and coordinators, so each of these is promoted: it takes its host's place, and the host
hangs on it. In `está en casa`, UD's `casa` heads both other words; here `está` heads `en`, which
heads `casa`. The labels are those of the MOR manual, with its APREP and INF for Spanish.
"""

from lex.spanish.entry import word_set
from recipes.spanish.tokens import MARKS, PREPOSITIONS, VERBS, Link, Parse

_SAME = {
    **{"nsubj": "SUBJ", "csubj": "CSUBJ", "ccomp": "COMP", "aux": "AUX", "amod": "MOD"},
    **{"nummod": "QUANT", "appos": "APP", "flat": "NAME", "compound": "MOD", "cc": "LINK"},
    **{"parataxis": "CJCT", "discourse": "COM", "vocative": "COM", "punct": "LP"},
}
# What belongs to a clause as a whole, wherever it stands.
_OF_THE_CLAUSE = ("nsubj", "csubj", "mark", "cc", "discourse", "vocative", "parataxis", "advcl")
_NOMINALS = ("n", "n:prop", "det:num", "qn", "det:art", "det:dem")
_DATIVE_VERBS = word_set("gusta encanta dole apetece parece falta pasa importa deci da pregunta")
_ACCUSATIVES = ("lo", "la", "los", "las")


def to_classic(universal: Parse) -> Parse | None:
    """None if the tree has a relation that the classic scheme cannot express."""
    parse = universal.part(universal.links)
    hosts = list(parse.links)
    for promote in (_promote_verbs, _promote_prepositions, _promote_coordinator):
        for host in hosts:
            promote(parse, host)
    labels = [_label(parse, link) for link in parse.links]
    if not all(labels):
        return None
    for link, label in zip(parse.links, labels, strict=True):
        link.relation = label
    for link in parse.links:
        _place_mark(parse, link)
    return parse


def _promote(new: Link, old: Link, label: str) -> None:
    new.head, new.relation = old.head, old.relation
    old.head, old.relation = new, label


def _promote_verbs(parse: Parse, host: Link) -> None:
    """Copulas and modals, from the nearest outwards: `puede ser rojo`."""
    for verb in reversed(parse.children(host, "aux", "cop")):
        if verb.tag not in VERBS or verb.tag == "aux" or verb.stem == "habe":
            continue
        if verb.stem == "esta" and "PRPART" in host.chunk:
            continue
        for child in parse.children(host):
            if child is not verb and _goes_with(parse, child, verb, host):
                child.head = verb
        _promote(verb, host, "predicate" if verb.stem in ("se", "esta") else "xcomp")
        host = verb


def _goes_with(parse: Parse, child: Link, verb: Link, host: Link) -> bool:
    """Whether a dependent of the host passes to the copula or modal."""
    if child.role in _OF_THE_CLAUSE:
        return child.role != "advcl" or host.tag not in VERBS or parse.precedes(child, verb)
    if child.role == "conj":
        return _is_finite(parse, child)
    if child.role in ("det", "case", "amod", "nummod", "nmod", "acl", "flat", "fixed", "appos"):
        return False
    if parse.precedes(host, verb):  # qué bonito es hoy
        return parse.precedes(host, child)
    return parse.precedes(child, verb) or (child.role == "obl" and host.tag in _NOMINALS)


def _is_finite(parse: Parse, link: Link) -> bool:
    return any(each.person for each in (link, *parse.children(link, "aux", "cop")))


def _promote_prepositions(parse: Parse, host: Link) -> None:
    """`a través de la casa` becomes a chain from left to right."""
    cases = [case for case in parse.children(host, "case") if parse.precedes(case, host)]
    chain = [link for case in cases for link in (case, *parse.children(case, "fixed"))]
    if host.tag in VERBS and "PPART" not in host.chunk:
        for link in chain:
            link.head, link.relation = host, "mark"
        return
    for article in [link for link in chain if link.tag in ("det:art", "pro:rel", "conj")]:
        article.head, article.relation = host, "det" if article.tag == "det:art" else "mark"
        chain.remove(article)
    if not chain:
        return
    for child in parse.children(host):
        if child not in chain and parse.precedes(child, chain[0]):
            child.head = chain[0]
    for link in reversed(chain):
        _promote(link, host, "obl" if host.tag in PREPOSITIONS else "POBJ")
        for child in parse.children(host):
            if child in chain and parse.precedes(child, link):
                child.head = link
        host = link


def _promote_coordinator(parse: Parse, host: Link) -> None:
    if host.role == "conj":
        joiners = [x for x in parse.children(host, "cc") if x.tag == "coord"]
        if joiners and parse.precedes(joiners[0], host):
            for child in parse.children(host):
                if parse.precedes(child, joiners[0]):
                    child.head = joiners[0]
            _promote(joiners[0], host, "COORD")
            joiners[0].relation = "CONJ"


def _label(parse: Parse, link: Link) -> str:
    role, head = link.role, link.head
    if link.relation.isupper():
        return link.relation
    if not head:
        return "ROOT" if link.tag in VERBS else "INCROOT"
    is_verb = link.tag in VERBS and role not in ("amod", "aux")
    if link.tag in PREPOSITIONS and role not in ("mark", "conj"):
        is_personal = link.tag == "prepart" and link.relation in ("obj", "iobj", "obl:arg")
        return "APREP" if is_personal else _adjunct(head)
    if link.tag == "pro:rel" and (role == "fixed" or (head.tag in VERBS and role != "predicate")):
        return "LINK"
    match role:
        case "obj" | "iobj" | "expl" if not is_verb:
            return _object(parse, link, head)
        case "obl" if link.relation == "obl:arg":
            return _object(parse, link, head)
        case "predicate" | "xcomp" | "obj":
            if link.tag == "adv" or link.stem in ("dónde", "cuándo"):
                return "JCT"
            if is_verb and "PPART" not in link.chunk:
                return "CPRED" if role == "predicate" else "COMP"
            return "PRED"
        case "det":
            return "QUANT" if link.tag in ("qn", "det:num") else "DET"
        case "mark":
            return "INF" if link.tag in PREPOSITIONS and "-INF" in head.chunk else "LINK"
        case "advcl":
            has_preposition = any(x.tag in PREPOSITIONS for x in parse.children(link, "mark"))
            return "COMP" if has_preposition and "-INF" in link.chunk else "CJCT"
        case "acl":
            return "MOD" if "PPART" in link.chunk and not parse.children(link) else "CMOD"
        case "conj":
            return "CJCT" if _is_finite(parse, link) else "ENUM"
        case "advmod" if link.stem == "no" and head.tag in VERBS:
            return "NEG"
        case "advmod" | "obl" | "nmod" | "fixed" | "dislocated":
            return "POBJ" if head.tag in PREPOSITIONS and role == "fixed" else _adjunct(head)
    return _SAME.get(role, "")


def _adjunct(head: Link) -> str:
    return "NJCT" if head.tag in _NOMINALS or head.tag.startswith("pro:") else "JCT"


def _object(parse: Parse, link: Link, verb: Link) -> str:
    """`me`, `te` and `se` are second objects if the verb has a first."""
    is_accusative = link.word in _ACCUSATIVES or link.stem == "OBJ"
    if is_accusative or link.tag not in ("pro:obj", "pro:ind", "pro:refl", "pro:clit"):
        return "OBJ"
    has_first = any(
        other is not link
        and (other.tag not in ("pro:obj", "pro:refl") or other.word in _ACCUSATIVES)
        for other in parse.children(verb, "obj", "ccomp")
    )
    is_dative = link.tag == "pro:ind" or link.chunk in ("pro:clit|3S", "pro:clit|3P")
    return "OBJ2" if has_first or is_dative or verb.stem in _DATIVE_VERBS else "OBJ"


def _place_mark(parse: Parse, mark: Link) -> None:
    """What ‡ and „ set off is BEG or END, and they hang on it. A comma hangs on what governs it."""
    if mark.tag not in MARKS or not (phrase := mark.head):
        return
    if mark.tag == "cm":
        mark.head = phrase.head if phrase.head and phrase.relation != "BEG" else phrase
    elif phrase.head and phrase.head.relation.endswith("ROOT"):
        mark.relation = mark.tag.upper() + "P"
        phrase.relation = mark.tag.upper()
        phrase.head = None if mark.tag == "beg" else phrase.head
