"""What the training transcripts attest. The `dev` folders are never read."""

import re
import tarfile
from collections import Counter
from collections.abc import Container, Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

from clanmor.chat import mainline, transcript
from clanmor.gold.reader import read_gold
from lex.english.entry import Entry, Word
from lex.english.spelling import bases

Tokens = Counter[tuple[str, str]]
"""How often each word had each item."""

_ITEM = re.compile(r"((?:[a-z]+#)*)(n|v|adj|adv|part|n:gerund)\|([a-zA-Z0-9+|&-]+)")
_ENDINGS = {"PL": "s", "3S": "s", "PAST": "ed", "PASTP": "ed", "PRESP": "ing", "GERUND": "ing"}
_ENDINGS |= {"CP": "er", "SP": "est"}
_NOT_A_LEMMA = re.compile(r"&(?!dv|dn|dadj)|POSS|-PL-")
_OTHER_TAGS = {"noun": "n", "verb": "v", "n": "n", "v": "v", "adj": "adj", "adv": "adv"}


@dataclass
class Lemmas:
    """The open-class lemmas of transcripts in the current scheme."""

    entries: Counter[Entry] = field(default_factory=Counter)
    finite: Counter[Word] = field(default_factory=Counter)
    """Uses that only an entry of that class can give. Any noun gives -ed and -ing."""
    endings: set[tuple[Word, str]] = field(default_factory=set)


@dataclass
class Attested:
    gold: Lemmas
    corpus: Lemmas
    """Tagged by CLAN with no correction, so often wrong."""
    children: Counter[Word]
    """Uninflected uses in the child-language gold, whose schemes share only word classes."""
    spoken: Counter[str] = field(default_factory=Counter)
    """Uses of each word, as it is written, in the gold and the corpus."""


def read_attested(data: Path, spellings: Container[str]) -> Attested:
    gold = data / "gold"
    adults, corpus = _gold_tokens(gold / "eng" / "train"), _corpus_tokens(data / "corpus.tar.xz")
    children = _gold_tokens(gold / "eve" / "train") + _gold_tokens(gold / "ud" / "train")
    spoken: Counter[str] = Counter()
    for (word, _), count in (adults + corpus + children).items():
        spoken[word] += count
    return Attested(
        lemmas(adults, spellings), lemmas(corpus, spellings), bare_uses(children), spoken
    )


def _gold_tokens(folder: Path) -> Tokens:
    utterances = read_gold(sorted(folder.glob("*.cha"))).utterances
    return _count((utterance.words or (), utterance.items) for utterance in utterances)


def _corpus_tokens(archive: Path) -> Tokens:
    return _count(
        (mainline.words(utterance.main), utterance.items() or ())
        for each in _transcripts(archive)
        for utterance in each.utterances
    )


def _transcripts(archive: Path) -> Iterator[transcript.Transcript]:
    with tarfile.open(archive) as members:
        for member in members:
            if member.name.endswith(".cha") and (file := members.extractfile(member)):
                yield transcript.from_bytes(file.read(), member.name)


def _count(utterances: Iterable[tuple[tuple[str, ...], tuple[str, ...]]]) -> Tokens:
    tokens: Tokens = Counter()
    for words, items in utterances:
        if len(words) == len(items):
            tokens.update(zip(words, items, strict=True))
    return tokens


def bare_uses(tokens: Tokens) -> Counter[Word]:
    uses: Counter[Word] = Counter()
    for (word, item), count in tokens.items():
        tag, _, stem = item.partition("|")
        if stem == word and tag in _OTHER_TAGS:
            uses[Word(word, _OTHER_TAGS[tag])] += count
    return uses


def lemmas(tokens: Tokens, spellings: Container[str]) -> Lemmas:
    found = Lemmas()
    for (word, item), count in sorted(tokens.items()):
        if lemma := _lemma(word, item, spellings):
            entry, ending = lemma
            found.entries[entry] += count
            found.endings.add((entry.word, ending))
            if ending not in ("ed", "ing"):
                found.finite[entry.word] += count
    return found


def _lemma(word: str, item: str, spellings: Container[str]) -> tuple[Entry, str] | None:
    """The entry behind a regularly inflected or bare word, and the word's ending."""
    parts = _ITEM.fullmatch(item)
    if not parts or not re.fullmatch("[a-z+]+", word) or _NOT_A_LEMMA.search(item):
        return None
    prefixes, tag, analysis = parts.groups()
    comp = "+".join(re.findall(r"\+(\w+)\|", analysis))
    analysis = re.sub(r"\+\w+\|", "+", analysis).removeprefix("+")
    rest, _, label = analysis.rpartition("-")
    ending, spelling = _ENDINGS.get(label, ""), word.replace("+", "")
    if ending:
        analysis, whole = rest, re.sub("[#+]", "", prefixes + rest)
        choices = bases(spelling, ending)
        choices = [whole] if whole in choices else [c for c in choices if c in spellings]
        if not choices or (not re.search("[-+]", rest) and choices != [whole]):
            return None
        spelling = choices[0]
    first_parts = analysis[: analysis.rfind("+") + 1]
    if not spelling.startswith(joined := first_parts.replace("+", "")):
        return None
    scat = "v" if tag in ("part", "n:gerund") else tag
    surface = first_parts + spelling.removeprefix(joined)
    entry = Entry.analysed(surface, scat, prefixes + analysis, comp)
    if scat == "v" and entry.stem.endswith("-IZE"):
        # Participles do not show the verb's &dadj.
        entry = Entry(surface, scat, entry.stem, "dadj", comp)
    return entry, ending
