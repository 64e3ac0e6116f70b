"""From a tree over classic items to what the models for --ud learn: drafts, and the same tree."""

from collections.abc import Sequence

from clanmor.chat.item import alternatives, is_unknown
from clanmor.stages import Items, Sentence
from clanmor.training.tagger.examples import TaggerExample
from clanmor.ud.scheme import without_separators
from recipes.spanish.tokens import MARKS, VERBS, Link, Parse
from recipes.spanish.treebank import Analyse

_BY_CATEGORY = {
    **{"n": "noun", "n:prop": "propn", "n:let": "noun", "adj": "adj", "det:num": "num"},
    **{"prep": "adp", "prepart": "adp", "coord": "cconj", "co": "intj", "on": "intj"},
    **{"det:art": "det", "det:poss": "det", "det:dem": "det", "adv": "adv"},
}
_BY_RELATION = {"det": "det", "mark": "sconj", "fixed": "sconj", "advmod": "adv", "cc": "cconj"}
_NOUNS_PLACES = ("nsubj", "obj")


def word_class(link: Link) -> str:
    """The treebank's UD class, or else the one that category and relation imply."""
    if link.upos or link.tag in MARKS:
        return link.upos or link.tag
    if link.tag in VERBS:
        return {"aux": "aux", "cop": "aux", "amod": "adj"}.get(link.role, "verb")
    if link.tag == "adj" and link.role in _NOUNS_PLACES:
        return "noun"
    if link.tag == "adv" and link.role in ("case", "mark", "discourse"):
        return {"case": "adp", "mark": "sconj", "discourse": "intj"}[link.role]
    if link.tag == "conj" or link.stem in ("que", "qué") or link.tag in ("qn", "pro:int"):
        return _BY_RELATION.get(link.role, "pron")
    return _BY_CATEGORY.get(link.tag, "pron")


def acceptable_drafts(parse: Parse, offered: Sentence) -> list[list[str]]:
    """For each word, the drafts with its classes; of those, the ones with its stem if any have."""
    found = []
    for links, item in zip(parse.by_word(), offered.items, strict=False):
        drafts = [] if is_unknown(item) else alternatives(item)
        wanted = [word_class(link) for link in links]
        fitting = [d for d in drafts if [c.partition("|")[0] for c in d.split("~")] == wanted]
        same = [draft for draft in fitting if f"|{links[0].stem}" in draft]
        found.append(same or fitting)
    return [*found, []]


def tagger_example(parse: Parse, drafts: Analyse, weight: float) -> TaggerExample:
    offered = drafts(parse.words)
    targets = zip(offered.items, acceptable_drafts(parse, offered), strict=True)
    kept = [found for item, found in targets if item.partition("|")[0] not in MARKS]
    domain = "treebank" if parse.links[0].upos else ""
    return TaggerExample(*without_separators(offered), kept, weight, domain)


def draft_items(parse: Parse, drafts: Analyse) -> Items | None:
    """None if a word's drafts have other clitics than its classic item."""
    offered = drafts(parse.words)
    words = zip(parse.by_word(), offered.items, acceptable_drafts(parse, offered), strict=False)
    items = [found[0] if found else _nearest(links, item) for links, item, found in words]
    return (*items, parse.terminator) if all(items) else None


def _nearest(links: Sequence[Link], item: str) -> str:
    if is_unknown(item):
        return f"{word_class(links[0])}{item[1:]}" if len(links) == 1 else ""
    return next((d for d in alternatives(item) if d.count("~") == len(links) - 1), "")
