"""The made-up, model-labelled sentences of speech.txt, which has what the treebanks lack.

A line is a tree in brackets: `(S el *niño) no *quiere (O *sopa) .` Each bracket begins with its
relation, and `*` marks its head. Any other word hangs on that head, by the relation that its
category implies. `word/cop` settles a category that the brackets leave open.
"""

import re
from collections.abc import Iterator
from pathlib import Path

from clanmor.chat.item import alternatives, chunks
from clanmor.errors import ClanmorError
from recipes.spanish.tokens import Link, Parse
from recipes.spanish.treebank import Aligned, Analyse

SENTENCES = Path(__file__).with_name("speech.txt")
_SHORT = {
    **{"S": "nsubj", "O": "obj", "I": "obl:arg", "B": "obl", "N": "nmod", "X": "xcomp"},
    **{"C": "ccomp", "A": "advcl", "R": "acl:relcl", "J": "conj", "P": "parataxis"},
    **{"V": "vocative", "D": "discourse", "E": "expl:pv", "M": "advmod"},
}
# In the order in which they are preferred for a word that heads nothing.
_IMPLIED = {
    **dict.fromkeys(("cm", "beg", "end"), "punct"),
    **{"co": "discourse", "prep": "case", "prepart": "case", "coord": "cc", "conj": "mark"},
    **dict.fromkeys(("det:art", "det:dem", "det:poss", "qn"), "det"),
    **{"det:num": "nummod", "adv": "advmod", "cop": "cop", "aux": "aux", "pro:rel": "mark"},
    **{"pro:refl": "expl:pv", "pro:obj": "obj", "pro:ind": "obl:arg", "pro:sub": "nsubj"},
    **{"pro:int": "advmod", "adj": "amod", "part": "amod", "pro:poss": "amod", "v": "aux"},
}
_NOMINAL = "n n:prop pro:sub pro:dem pro:indef pro:int pro:prep pro:poss pro:rel pro:obj pro:ind "
_NOMINAL += "pro:refl det:num adj qn adv"
_CLAUSAL = "v inf part imp n n:prop adj pro:int pro:dem pro:poss pro:indef adv det:num pro:sub "
_CLAUSAL += "pro:prep cop co"
_HEADS = {
    **dict.fromkeys(("nsubj", "obj", "obl:arg", "obl", "nmod", "vocative", "appos"), _NOMINAL),
    **{"expl:pv": _NOMINAL, "advmod": "adv pro:int", "amod": "adj part", "det": "pro:int pro:obj"},
    **{"discourse": "co adv", "expl:pass": _NOMINAL, "nsubj:pass": _NOMINAL},
}


def speech_parses(analyse: Analyse, path: Path = SENTENCES) -> Iterator[Aligned]:
    for number, line in enumerate(path.read_text(encoding="utf-8").splitlines(), 1):
        if line.strip() and not line.startswith("#"):
            try:
                yield read_brackets(line, analyse)
            except (LookupError, ValueError) as error:
                raise ClanmorError(f"this tree cannot be read: {error}", path, number) from error


def read_brackets(line: str, analyse: Analyse) -> Aligned:
    *parts, terminator = re.findall(r"\(\S+|\)|[^\s()]+", line)
    reader = _Brackets(iter([*parts, ")"]), analyse)
    reader.bracket("root")
    parse = Parse(reader.links, terminator)
    for link in parse.links:
        _refine(parse, link)
    return Aligned(parse, [*reader.readings, []])


class _Brackets:
    def __init__(self, parts: Iterator[str], analyse: Analyse) -> None:
        self._parts = parts
        self._analyse = analyse
        self.links: list[Link] = []
        self.readings: list[list[str]] = []

    def bracket(self, relation: str) -> Link:
        """Read up to the closing bracket, and return the head."""
        heads: list[Link] = []
        dependents: list[Link] = []
        while (part := next(self._parts)) != ")":
            if part.startswith("("):
                dependents.append(self.bracket(_SHORT.get(part[1:], part[1:])))
                continue
            is_head = part.startswith("*")
            order = _HEADS.get(relation, _CLAUSAL).split() if is_head else list(_IMPLIED)
            word, *clitics = self._word(part.lstrip("*"), order)
            word.relation = relation if is_head else _IMPLIED[word.tag]
            (heads if is_head else dependents).append(word)
            for clitic in clitics:
                clitic.relation = _clitic_relation(clitic)
                dependents.append(clitic)
        (head,) = heads
        for dependent in dependents:
            dependent.head = head
        return head

    def _word(self, text: str, order: list[str]) -> list[Link]:
        word, _, category = text.partition("/")
        offered = alternatives(self._analyse((word,)).items[0])
        for wanted in [category] if category else order:
            if found := [reading for reading in offered if Link("", reading).tag == wanted]:
                links = [Link("", chunk) for chunk in chunks(found[0])]
                links[0].word = word
                self.links += links
                self.readings.append(found)
                return links
        raise ValueError(f"no reading of {text} fits")


def _clitic_relation(clitic: Link) -> str:
    if clitic.tag == "det:art":
        return "det"
    return "obj" if clitic.stem == "OBJ" else "expl:pv" if "REFL" in clitic.chunk else "obl:arg"


def _refine(parse: Parse, link: Link) -> None:
    """What a word's category implies depends a little on its head."""
    head = link.head
    if not head:
        return
    if link.relation == "case" and head.tag in ("v", "inf", "cop", "part"):
        link.relation = "mark"
    elif link.relation == "mark" and link.stem in ("pero", "sino"):
        link.relation = "cc"
    elif link.relation == "cop" and "PRPART" in head.chunk:
        link.relation, link.chunk = "aux", link.chunk.replace("cop|", "aux|")
    elif link.word == "los" and link.tag == "pro:ind":
        link.relation = "obj"
