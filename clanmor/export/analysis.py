"""A transcript with every analysis on its word: what all the exports are made from.

Three things are counted differently. In `lemme [: let me] see it's .` the first *spoken word*
is `lemme`. It stands for two *words*, `let` and `me`, each with an item on %mor. The word `it's`
has one item but two *parts*, and each part is a *node* of the tree on %gra.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import NamedTuple

from clanmor.chat.alignment import Pair, is_omitted, line_as_tagged
from clanmor.chat.item import Chunk, Reading, alternatives, chunks
from clanmor.chat.mainline import time_span, tokens
from clanmor.chat.notation import Tiers, layers, parse_chunk, untagged
from clanmor.chat.selection import precode
from clanmor.chat.tokens import ON_MOR, Kind, Token
from clanmor.chat.transcript import Participant, Transcript
from clanmor.chat.utterance import Utterance
from clanmor.check.finding import Finding
from clanmor.check.gra import check_gra
from clanmor.check.mor import check_mor
from clanmor.errors import Problem, TranscriptError
from clanmor.export.identifiers import file_identifier
from clanmor.measures.morphemes import morphemes_by_chunk, own_count, with_stem_hyphens
from clanmor.measures.tasks import tasks_of
from clanmor.stages import Tree

_INVISIBLE = re.compile("(?s)\x02.?|\x15[^\x15]*\x15")
_BLANKS = re.compile("[\\s\x00-\x1f\x7f-\x9f\ufffe\uffff]+")
# A word is cut before an apostrophe (it|'s), but n't stays whole; or else after it (l'|ami).
_POSTCLITIC = re.compile(r"(?<=\w)(?=n['’]t\b)|(?<=\w)(?!(?<=n)['’]t\b)(?=['’])")
_PRECLITIC = re.compile(r"(?<=['’])(?=\w)")


class Part(NamedTuple):
    """A word without its clitics, or one clitic: what takes one %gra item."""

    form: str
    text: str = ""
    """As on %mor; empty without an analysis."""
    chunk: Chunk | None = None
    clitic: str = ""
    """`pre` or `post`, if it is a clitic."""
    morphemes: int = 0


class AnalysedToken(NamedTuple):
    """A token of the main line, and its item if it has one."""

    token: Token
    item: str
    parts: tuple[Part, ...]
    is_mark: bool
    is_said: bool
    """False for marks, 0-words and `xxx`."""

    @property
    def spoken(self) -> str:
        if self.token.kind is Kind.OMITTED:
            return self.token.spoken
        return self.token.spoken or self.token.text

    @property
    def target(self) -> str:
        omitted = self.token.kind is Kind.OMITTED
        return self.token.text[omitted:] or self.token.text


class Node(NamedTuple):
    """A part in its place in the utterance."""

    number: int
    word_number: int
    word: AnalysedToken
    part: Part
    head: int | None
    relation: str


@dataclass(slots=True)
class AnalysedUtterance:
    """One utterance. If its words and items do not line up, the words have no items."""

    number: int
    tiers: Tiers
    tokens: Sequence[Token] = ()
    words: Sequence[AnalysedToken] = ()
    analysed: bool = False
    tree: Tree | None = None
    problems: list[Problem] = field(default_factory=list)

    @property
    def utterance(self) -> Utterance:
        return self.tiers.utterance

    @property
    def text(self) -> str:
        return plain_text(self.utterance.main)

    @property
    def time(self) -> tuple[int, int] | None:
        return time_span(self.utterance.main)

    @property
    def scheme(self) -> str:
        """`classic` or `ud`; empty without a %mor tier."""
        return "" if self.tiers.items is None else "ud" if self.tiers.is_ud else "classic"

    def nodes(self) -> Iterator[Node]:
        number = 0
        for word_number, word in enumerate(self.words, 1):
            for part in word.parts:
                head = self.tree.heads[number] if self.tree else None
                relation = self.tree.labels[number] if self.tree else ""
                number += 1
                yield Node(number, word_number, word, part, head, relation)

    def spoken_words(self) -> list[list[AnalysedToken]]:
        """The words, with those of one replacement, as in `lemme [: let me]`, together."""
        groups: list[list[AnalysedToken]] = []
        for word in self.words:
            if word.token.continues and groups and groups[-1][0].token.spoken == word.token.spoken:
                groups[-1].append(word)
            else:
                groups.append([word])
        return groups


@dataclass
class Document:
    name: str
    """The file, as the exports name it."""
    transcript: Transcript
    analyses: list[AnalysedUtterance]
    identifier: str
    """What its sentences' and words' ids begin with."""

    @property
    def problems(self) -> list[Problem]:
        return [problem for analysis in self.analyses for problem in analysis.problems]

    def language(self, analysis: AnalysedUtterance) -> str:
        """That of the precode, or else the transcript's first; empty if neither is given."""
        return precode(analysis.utterance.main) or self.main_language

    @cached_property
    def main_language(self) -> str:
        return "".join(self.transcript.languages[:1])

    def task(self, analysis: AnalysedUtterance) -> str:
        """From `@G` or `@Bg`; one inside another comes after it."""
        return "; ".join(self._tasks[analysis.number - 1])

    @cached_property
    def _tasks(self) -> list[tuple[str, ...]]:
        return tasks_of(self.transcript)

    def participant(self, code: str) -> Participant:
        return self.transcript.participants.get(code) or Participant(code)

    def speakers(self) -> list[Participant]:
        """Those declared, then any others who speak."""
        speaking = (analysis.utterance.speaker for analysis in self.analyses)
        return list(
            map(self.participant, dict.fromkeys([*self.transcript.participants, *speaking]))
        )


def plain_text(main: str) -> str:
    """A main line without bullets, control codes and line breaks."""
    return _BLANKS.sub(" ", _INVISIBLE.sub("", main)).strip()


def analyse(transcript: Transcript, name: str, layer: Sequence[Tiers] | None = None) -> Document:
    """From %mor and %gra, or if the file has none, from its gold or other such tiers."""
    layer = layer or next(layers(transcript), None) or untagged(transcript)
    analyses = [_analyse(number, tiers, transcript) for number, tiers in enumerate(layer, 1)]
    return Document(name, transcript, analyses, file_identifier(name))


def _analyse(number: int, tiers: Tiers, transcript: Transcript) -> AnalysedUtterance:
    analysis = AnalysedUtterance(number, tiers)
    place = transcript.path, tiers.utterance.line
    try:
        said = tokens(line_as_tagged(tiers.utterance.main, tiers.items))
        analysis.tokens = _one_for_one([token for token in said if not token.retraced])
    except TranscriptError as error:
        analysis.problems.append(error.at(*place).problem)
        return analysis
    pairs: list[Pair] | None = None
    findings: list[Finding] = []
    if tiers.items is not None:
        pairs, findings = check_mor(analysis.tokens, tiers)
    tree, tree_findings = check_gra(tiers)
    analysis.problems += (finding.at(*place) for finding in findings + tree_findings)
    if pairs:
        analysis.analysed, analysis.tree = True, tree
        analysis.words = [_word(token, item, tiers.is_ud) for token, item in pairs]
    else:
        analysis.words = [_word(t, "", False) for t in analysis.tokens if t.kind in ON_MOR]
    return analysis


def _one_for_one(kept: list[Token]) -> list[Token]:
    """In `<dat goggy> [: that dog]`, each target has a spoken word of its own."""
    if not any(token.continues for token in kept):
        return kept
    starts = [place for place, token in enumerate(kept) if not token.continues]
    for start, end in pairwise([*starts, len(kept)]):
        said = kept[start].spoken.split(" ")
        if len(said) == end - start > 1:
            pairs = zip(kept[start:end], said, strict=True)
            kept[start:end] = [t._replace(spoken=word, continues=False) for t, word in pairs]
    return kept


@lru_cache(maxsize=50_000)
def _word(token: Token, item: str, is_ud: bool) -> AnalysedToken:
    is_mark = token.kind in (Kind.SEPARATOR, Kind.TERMINATOR)
    is_said = token.kind is Kind.WORD and not is_omitted(item)
    word = AnalysedToken(token, item, (), is_mark, is_said)
    if not item:
        return word._replace(parts=(Part(word.target),))
    texts = chunks(item)
    parsed = [parse_chunk(text, is_ud) for text in texts]
    host = len(Reading.parse(alternatives(item)[0]).preclitics)
    shares = morphemes_by_chunk(with_stem_hyphens(item, token.text), own_count(is_ud))
    parts = []
    for place, form in enumerate(_forms(word.target, parsed, host)):
        clitic = "pre" if place < host else "post" if place > host else ""
        parts.append(Part(form, texts[place], parsed[place], clitic, shares[place]))
    return word._replace(parts=tuple(parts))


def _forms(word: str, parsed: Sequence[Chunk], host: int) -> list[str]:
    """The letters of each part, where apostrophes show them (`it` `'s`); otherwise its stem."""
    if len(parsed) == 1:
        return [word]
    pieces = (_PRECLITIC if host else _POSTCLITIC).split(word)
    if len(pieces) == len(parsed):
        return pieces
    return [chunk.stem or word for chunk in parsed]
