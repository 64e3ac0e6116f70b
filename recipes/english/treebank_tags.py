"""Which current tags agree with a word's class and place in a Universal Dependencies tree.

Function words are judged by their relation, which the treebank's authors checked more closely
than their class. Where the two schemes may differ, several tags are allowed.
"""

from collections.abc import Callable

from recipes.english.eve import ASKING_VERBS
from recipes.english.labels import Wanted, tags
from recipes.english.nodes import Node

DEMONSTRATIVES = tags("this that these those")
QUANTIFIERS = tags("all another any both each enough few many more most much other some")
WH_WORDS = tags("what who whom whose which where why how when whatever")
PARTICLES = tags("up down out off over in on around through under across along about by")
BE = tags("be am is are was were been being 's 're 'm")
LINKING_VERBS = tags("look seem become stay remain")
CALLING_VERBS = tags("look see wait say listen")
ACTIVE_PARTICIPLES = tags("got gotten been had come fallen happened")
PRONOUNS = "pro:sub pro:obj pro:per pro:indef pro:poss pro:refl"
PENN_INFLECTION = {"NN": "", "NNS": "PL", "VB": "", "VBP": "", "VBZ": "3S", "VBD": "PAST"}


def wanted_chunk(node: Node, lemma: str) -> Wanted:
    allowed = tags(_by_word(node) or BY_CLASS.get(node.tag, _nothing)(node, lemma))
    if node.tag == "AUX" and node.stem in ("'s", "'d"):
        return Wanted(allowed, _contracted_stem(node))
    inflection = PENN_INFLECTION.get(_penn(node))
    if node.tag in ("NOUN", "VERB") and inflection is not None:
        return Wanted(allowed, lemma, tags(inflection))
    return Wanted(allowed)


def _penn(node: Node) -> str:
    return next(iter(node.inflection))


def _nothing(_node: Node, _lemma: str) -> str:
    return ""


def _contracted_stem(node: Node) -> str:
    verb = node.head if node.label.startswith("aux") else None
    if verb and (verb.stem in ACTIVE_PARTICIPLES or _has_been(verb)):
        return "have"
    is_plain = verb is None or _penn(verb) == "VBG" or node.label == "aux:pass"
    return "be" if is_plain and node.stem == "'s" else ""


def _has_been(verb: Node) -> bool:
    return any(node.stem == "been" for node in verb.children("aux", "aux:pass", "cop"))


def _by_word(node: Node) -> str:
    word, modifies = node.stem, node.label in ("det", "det:predet", "amod", "nummod", "nmod:poss")
    if word in DEMONSTRATIVES:
        return _demonstrative(node)
    if word in WH_WORDS:
        return "det:int" if modifies else _wh_word(node)
    if word in QUANTIFIERS:
        return "qn" if modifies and node.head and node.before(node.head) else _quantifier(node)
    if word in ("there", "here"):
        return _place_word(node)
    if word in PARTICLES and node.label != "mark":
        return _particle(node)
    if word == "one":
        if node.label == "nummod":
            return "det:num"
        return "pro:indef" if node.children("det", "amod") else "pro:indef det:num"
    if word == "too":
        return "adv" if node.head and node.neighbour(1) is node.head else "post"
    if word in ("right", "okay", "alright") and node.label in ("discourse", "parataxis"):
        return "co"
    if word == "no":
        return "qn" if modifies else "co" if node.label == "discourse" else "co qn"
    return {"not": "neg", "n't": "neg", "else": "post"}.get(word, "")


def _demonstrative(node: Node) -> str:
    clause = node.head
    if node.label == "det":
        return "det:dem"
    if node.stem == "that" and clause and node.before(clause):
        if clause.label == "acl:relcl" and clause.phrase()[0] is node:
            return "pro:rel"
        if node.label == "mark":
            return "comp"
    return "det:dem pro:dem adv" if node.label == "advmod" else "pro:dem"


def _wh_word(node: Node) -> str:
    clause = node.head.label if node.head and node.before(node.head) else ""
    if node.stem == "when":
        return "conj" if clause == "advcl" else "conj pro:int"
    return "pro:rel" if clause == "acl:relcl" and node.stem != "what" else "pro:int"


def _quantifier(node: Node) -> str:
    if node.label == "advmod":
        return "adv post qn"
    if node.label in ("det", "det:predet", "amod"):
        return "post qn"
    return "pro:indef qn post n:pt" + (" adv" if node.stem in ("much", "enough") else "")


def _place_word(node: Node) -> str:
    if _introduces(node):
        return "pro:exist"
    previous = node.neighbour(-1)
    is_object = previous and (previous.stem in PARTICLES or previous.stem in ("from", "of", "to"))
    return "pro:indef" if is_object else "adv"


def _introduces(node: Node) -> bool:
    """True of `there's a fly` and `here are your shoes`."""
    if node.label == "expl":
        return bool(node.head and (node.head.stem in BE or node.head.children("cop", "aux")))
    following = node.neighbour(1)
    if following is None or following.stem not in BE or node.children("case"):
        return False
    subjects = [n for n in node.sentence if n.label == "nsubj" and n.head in (node, node.head)]
    return all(node is subject or node.before(subject) for subject in subjects)


def _particle(node: Node) -> str:
    following = node.neighbour(1)
    if following and following.stem in ("there", "here"):
        return "prep"
    if following and following.tag == "ADP":
        return "adv"
    if node.label == "case":
        return "prep" if node.head and node.before(node.head) else "prep adv"
    objects = node.head.children("obj") if node.head else []
    if any(noun.phrase()[0] is following for noun in objects):
        return "prep"  # the scheme reads `pick up the ball` as a prepositional phrase
    return "adv" if node.label in ("compound:prt", "advmod", "root") else "adv prep"


def _noun(node: Node, _lemma: str) -> str:
    if node.children("obj", "xcomp", "compound:prt"):
        return ""
    if node.label == "discourse":
        return "co on n:prop"
    nouns = "n n:prop n:pt n:let n:adj n:gerund pro:indef adv:tem"
    if node.label == "vocative" or len(node.sentence) == 2:
        return nouns + " co on"
    return nouns + " adv" if node.stem == "home" else nouns


def _verb(node: Node, lemma: str) -> str:
    if lemma == "be":
        return "cop"
    following = node.neighbour(1)
    is_modal = lemma == "have" or node.stem in ("got", "used", "use", "haf")
    if is_modal and following and following.tag == "PART" and following.label != "advmod":
        return "part" if node.children("cop", "aux:pass") else "mod v part"
    if _penn(node) == "VBG":
        is_nominal = node.label not in ("root", "conj", "ccomp", "parataxis", "acl", "amod")
        return "part n:gerund" if is_nominal and not node.children("aux") else "part"
    if lemma == "do" and _stands_for_a_verb(node):
        return "mod"
    if _penn(node) in ("VBN", "VBD"):
        return _past_form(node)
    if lemma in CALLING_VERBS and not node.children("nsubj", "obj", "obl", "aux", "mark"):
        return "v co"
    if lemma in LINKING_VERBS and node.children("xcomp"):
        return "v cop"
    if lemma in ("do", "have") and not node.children("obj", "aux", "mark"):
        return "v mod aux"
    return "v aux" if lemma == "get" and node.children("xcomp") else "v"


def _stands_for_a_verb(node: Node) -> bool:
    """True of `yes she does`."""
    labels = {child.label for child in node.children()} - {"discourse", "vocative", "punct", "cc"}
    return node.label == "root" and labels == {"nsubj"}


def _past_form(node: Node) -> str:
    auxiliaries = [child.stem for child in node.children("aux", "aux:pass", "cop")]
    if any(stem in BE or stem in ("have", "has", "had", "'ve") for stem in auxiliaries):
        return "part"
    if node.label in ("acl", "amod") and not node.children("nsubj"):  # `a boy named Max`
        return "part"
    if _penn(node) == "VBD":
        return "v aux" if node.stem == "got" and node.children("xcomp") else "v"
    return "v" if node.stem == "got" else "part v"


def _auxiliary(node: Node, lemma: str) -> str:
    verb = node.head if node.label.startswith("aux") else None
    if node.stem == "ai":
        return "aux cop"
    if node.stem in BE or lemma == "be":
        if verb:
            return {"VBG": "aux", "VBN": "aux"}.get(_penn(verb), "aux cop mod")
        predicate = node.head.stem if node.head and node.label == "cop" else ""
        may_be_participle = predicate.endswith(("ed", "en", "ing", "one", "stuck", "lost", "hurt"))
        is_adjective = bool(node.head and node.head.tag in ("ADJ", "VERB"))
        return "cop aux" if may_be_participle and is_adjective else "cop"
    if lemma in ("have", "get"):
        return "aux" if verb and _penn(verb) in ("VBN", "VBD") else "aux mod v"
    if lemma == "do" and node.children("obj", "aux"):
        return "mod v"
    return "mod aux" if node.stem == "'d" else "mod"


def _pronoun(node: Node, _lemma: str) -> str:
    if node.label == "nmod:poss":
        return "det:poss"
    return PRONOUNS + (" det:poss" if node.stem in ("my", "your", "our", "their") else "")


def _adjective(node: Node, _lemma: str) -> str:
    if node.label == "discourse" or len(node.sentence) == 2:
        return "adj part co"
    return "adj part qn" + (" adv" if node.label == "advmod" else "")


def _adverb(node: Node, _lemma: str) -> str:
    if node.stem == "so":
        return "adv" if node.head and node.neighbour(1) is node.head else "co conj"
    if node.label in ("discourse", "root"):
        return "adv adv:tem co"
    return "adv adv:tem post"


def _subordinator(node: Node, _lemma: str) -> str:
    clause = node.head
    if node.label == "case":
        return "prep"
    if node.label != "mark" or clause is None:
        return "prep conj adv adv:tem"
    if node.stem in ("if", "whether"):
        previous = node.neighbour(-1)
        is_asked = clause.label == "ccomp" or (previous and previous.stem in ASKING_VERBS)
        return "comp" if is_asked else "conj"
    return "conj" if clause.children("nsubj") and node.stem != "for" else "conj prep"


BY_CLASS: dict[str, Callable[[Node, str], str]] = {
    "ADJ": _adjective,
    "ADP": _subordinator,
    "ADV": _adverb,
    "AUX": _auxiliary,
    "CCONJ": lambda _node, _lemma: "coord conj",
    "DET": lambda _node, _lemma: "det:art det:poss qn",
    "INTJ": lambda node, _lemma: "co on" if node.label in ("discourse", "root") else "",
    "NOUN": _noun,
    "NUM": lambda _node, _lemma: "det:num",
    "PART": lambda node, _lemma: "prep" if node.label == "case" else "inf",
    "PRON": _pronoun,
    "PROPN": _noun,
    "SCONJ": _subordinator,
    "VERB": _verb,
}
