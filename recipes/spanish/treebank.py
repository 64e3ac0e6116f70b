"""The treebanks' sentences, spelt as a transcript would have them and aligned to our readings."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from clanmor.chat.item import alternatives, chunks, is_unknown
from clanmor.gold.reader import GoldUtterance
from clanmor.stages import Sentence, Words
from recipes.spanish.tokens import VERBS, Link, Parse

Analyse = Callable[[Words], Sentence]

# The classic categories that can answer to each UD class, the likelier before the `;`.
_CATEGORIES = {
    "noun": "n; adj det:num part adv pro:indef qn inf",
    "propn": "n:prop; n adj",
    "adj": "adj; part qn pro:indef pro:poss det:poss n adv det:dem",
    "verb": "v inf part; imp cop aux adj",
    "aux": "aux cop inf part; v imp",
    "adv": "adv; pro:int pro:rel conj co pro:indef qn adj prep",
    "adp": "prep prepart; adv pro:rel conj",
    "det": "det:art det:dem det:poss qn; pro:int pro:rel pro:obj adj pro:indef",
    "pron": "pro:sub pro:obj pro:ind pro:refl pro:prep pro:poss pro:dem pro:indef pro:int "
    "pro:rel pro:clit; qn det:art adv det:num adj",
    "num": "det:num; pro:indef det:art n adj",
    "cconj": "coord conj; adv pro:rel co",
    "sconj": "conj pro:rel; adv prep prepart co",
    "intj": "co; adv on",
    "cm": "cm;",
}
_GUESSES = {"noun": "n", "adj": "adj", "adv": "adv", "verb": "v"}
# Where the two treebanks differ, or are finer than speech needs.
_RENAMED = {"compound:prt": "expl:pv", "obl:tmod": "obl", "flat:name": "flat", "cc:preconj": "cc"}
_NUMBERS = ("dos", "tres", "cuatro", "cinco", "seis", "ocho", "diez", "veinte", "cien", "mil")


class Aligned(NamedTuple):
    """A tree whose words may each still have several readings."""

    parse: Parse
    readings: Sequence[Sequence[str]]
    """For each word, those that its label allows. None do if the grammar lacks the word."""


def treebank_parses(gold: Iterable[GoldUtterance]) -> Iterator[Parse]:
    """With UD items for chunks. Names are joined by `_`, and figures become words."""
    for utterance in gold:
        if utterance.words and utterance.tree:
            parse = Parse.of(utterance.words, utterance.items, utterance.tree)
            for link in parse.links:
                link.upos = link.tag
                link.relation = _RENAMED.get(link.relation, link.relation)
                _respell(link)
            _join_names(parse)
            for link in parse.links:
                _mend(parse, link)
            yield parse


def aligned(parse: Parse, analyse: Analyse) -> Aligned | None:
    """None if a word has no reading with as many clitics as the treebank gives it."""
    readings = []
    sentence = analyse(parse.words)
    for links, item in zip(parse.by_word(), sentence.items, strict=False):
        offered = [text for text in alternatives(item) if len(chunks(text)) == len(links)]
        fitting = [] if is_unknown(item) else _fitting(offered, links[0])
        guess = _GUESSES.get(links[0].upos) if len(links) == 1 else None
        if not fitting and not guess:
            return None
        readings.append(fitting)
        for link, chunk in zip(links, chunks(fitting[0] if fitting else ""), strict=False):
            link.chunk = chunk or f"{guess}|{link.word}"
    return Aligned(parse, [*readings, []])


def _fitting(readings: list[str], link: Link) -> list[str]:
    wanted = _CATEGORIES.get(link.upos, "")
    is_state = link.stem == "estar" and link.head and not link.head.word.endswith("ndo")
    if link.role == "cop" or link.relation == "aux:pass" or (link.role == "aux" and is_state):
        wanted = "cop inf part; aux"
    elif link.role == "aux":
        wanted = "aux; v inf part cop"
    for categories in wanted.split(";"):
        found = [Link("", text) for text in readings]
        found = [each for each in found if each.tag in categories.split()]
        same = [x for x in found if x.stem + "r" * (x.tag in VERBS) == link.stem]
        if found:
            return [each.chunk for each in same or found]
    return []


def _respell(link: Link) -> None:
    if re.search(r"\d", link.word) and link.upos != "propn":
        link.word = _NUMBERS[sum(map(ord, link.word)) % len(_NUMBERS)]
        link.upos, link.chunk = "num", f"num|{link.word}"
    elif link.word == "%":
        link.word, link.upos, link.chunk = "partes", "noun", "noun|parte"
    elif link.upos == "propn":
        link.word = link.word[:1].upper() + link.word[1:]
    else:
        link.word = link.word.lower()


def _join_names(parse: Parse) -> None:
    for before, link in reversed(list(zip(parse.links, parse.links[1:], strict=False))):
        if before.upos == link.upos == "propn" and link.head in (before, before.head):
            before.word += "_" + link.word
            for child in parse.children(link):
                child.head = before
            parse.links.remove(link)


def _mend(parse: Parse, link: Link) -> None:
    """GSD takes most relative pronouns for conjunctions, and PUD `cuando` for an adverb."""
    if link.word == "cuando" and link.relation == "advmod":
        link.upos, link.relation = "sconj", "mark"
    if link.word == "que" and link.relation == "mark" and link.head:
        clause = link.head
        if clause.relation == "acl:relcl" and not parse.children(clause, "case"):
            free = [role for role in ("nsubj", "obj") if not parse.children(clause, role)]
            link.upos, link.relation = "pron", [*free, "obl"][0]
