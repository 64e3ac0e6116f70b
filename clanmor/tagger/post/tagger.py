"""POST: the classic tagger, which makes CLAN's choices from the counts in a post.db.

Each item is reduced to its set of tags (`tagset.py`): `n|fish^v|fish` to {n, v}. The best path
through the sets is found (`search.py`, or `ranking.py` if the runners-up are wanted). Brill rules
may then correct it, and in very short utterances so may word frequencies. Each item is written with
the readings that bear its winning tag.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from operator import attrgetter, getitem
from os import PathLike
from pathlib import Path
from typing import Literal, NamedTuple

from clanmor.stages import Sentence, Tagged
from clanmor.storage.paths import file_in
from clanmor.tagger.post.brill import Corrector
from clanmor.tagger.post.database import OPEN_SET, PCT, Database, TagSet, load_database
from clanmor.tagger.post.ranking import Ranker, TagRanking
from clanmor.tagger.post.search import PathSearcher
from clanmor.tagger.post.tagset import (
    EDGE_WORD,
    PostWord,
    TagFeatures,
    read_affix_list,
    spellings,
    taking_part,
)

_TERMINATOR_STARTS = tuple(".!;?+/")
_IS_ROUTINE, _TAG_SET = attrgetter("is_routine"), attrgetter("tag_set")


@dataclass(frozen=True)
class PostOptions:
    brill: Literal["sweep", "rule by rule", "off"] = "sweep"
    frequency_limit: int = 1
    """Word frequencies are used in utterances of up to this many words."""
    only_affixes: Sequence[str] | None = None
    """Besides the features, print only these affixes."""
    hidden_affixes: Sequence[str] = ()


class PostChoice(NamedTuple):
    """How an utterance was tagged. Position 0 is the punctuation that POST puts in front."""

    places: list[int]
    """For positions 1, 2... the index of the item. Punctuation added at the end has none."""
    words: list[PostWord]
    sets: list[TagSet]
    ranking: TagRanking
    name: Callable[[int], str]
    before_brill: list[str]
    candidates: list[list[str]]


class _ItemOutputs(dict[str, str]):
    """All that is remembered of an item: above all its output for each tag, once needed."""

    __slots__ = ("is_routine", "tag_set", "word")

    def __init__(self, word: PostWord, numbers: dict[str, int]) -> None:
        self.word = word
        self.is_routine = not word.is_unknown and bool(taking_part([word.item]))
        self.tag_set: TagSet = ()
        """Empty if the database lacks one of the tags."""
        if word.is_unknown:
            self.tag_set = OPEN_SET
        elif word.tags.keys() <= numbers.keys():
            self.tag_set = tuple(sorted([numbers[tag] for tag in word.tags]))

    def __missing__(self, tag: str) -> str:
        self[tag] = text = self.word.printed(tag)
        return text


class ClassicTagger:
    def __init__(self, database: Database, options: PostOptions | None = None) -> None:
        self._database = database
        self._options = options = options or PostOptions()
        names = database.tag_names()
        self._names = [names.get(number, "") for number in range(max(names) + 1)]
        self._features = TagFeatures(database.features)
        self._shown = _affix_filter(self._features, options)
        self._ranker = Ranker(database)
        self._searcher = PathSearcher(self._ranker)
        rules = database.brill_rules
        self._corrector = Corrector(rules) if rules and options.brill != "off" else None
        self._entry = lru_cache(maxsize=30_000)(self._read_item)

    @property
    def has_brill_rules(self) -> bool:
        return self._corrector is not None

    def tag(self, batch: Sequence[Sentence]) -> list[Tagged]:
        return [self._tag_routine(sentence) or self._tag_any(sentence) for sentence in batch]

    def choose(self, sentence: Sentence, *, rank_all: bool = True) -> PostChoice:
        """Without `rank_all`, only the first candidate of each word is sure to be there."""
        places = taking_part(sentence.items)
        items = [EDGE_WORD, *(sentence.items[place] for place in places)]
        if not places or not items[-1].startswith(_TERMINATOR_STARTS):
            items.append(EDGE_WORD)
        entries = list(map(self._entry, items))
        words = [entry.word for entry in entries]
        sets, name = self._number(entries)
        by_frequency = self._uses_frequencies(len(words) - 2)
        if rank_all or by_frequency:
            ranking = self._ranker.rank(sets)
        else:
            ranking = TagRanking([[tag] for tag in self._searcher.best(tuple(sets))])
        candidates = [list(map(name, ranking.listed(at))) for at in range(len(words))]
        choice = PostChoice(
            places, words, sets, ranking, name, [c[0] for c in candidates], candidates
        )
        if self._corrector:
            self._correct(self._corrector, sentence, choice)
        if by_frequency:
            self._favour_frequent(choice)
        return choice

    def _tag_routine(self, sentence: Sentence) -> Tagged | None:
        """The short way, for known words, where the best path has the last word."""
        items = sentence.items
        if (
            self._corrector
            or len(items) <= self._options.frequency_limit + 1
            or not items[-1].startswith(_TERMINATOR_STARTS)
        ):
            return None
        entries = list(map(self._entry, items))
        if not all(map(_IS_ROUTINE, entries)):
            return None
        sets, name = self._number(entries)
        winners = map(name, self._searcher.best(((PCT,), *sets))[1:])
        return Tagged(tuple(map(getitem, entries, winners)))

    def _tag_any(self, sentence: Sentence) -> Tagged:
        return tagged(sentence, self.choose(sentence, rank_all=False))

    def _read_item(self, item: str) -> _ItemOutputs:
        return _ItemOutputs(PostWord(item, self._features, self._shown), self._database.tags)

    def _number(self, entries: Sequence[_ItemOutputs]) -> tuple[list[TagSet], Callable[[int], str]]:
        """Tags new to the database are numbered afresh, so earlier utterances play no part."""
        sets, names = list(map(_TAG_SET, entries)), self._names
        if all(sets):
            return sets, names.__getitem__
        known, first_free = self._database.tags, len(names)
        new: dict[str, int] = {}
        for at, entry in enumerate(entries):
            if not entry.tag_set:
                tags = entry.word.tags
                numbers = [known.get(t) or new.setdefault(t, first_free + len(new)) for t in tags]
                sets[at] = tuple(sorted(numbers))
        return sets, (names + list(new)).__getitem__

    def _uses_frequencies(self, word_count: int) -> bool:
        return 0 < self._options.frequency_limit >= word_count

    def _correct(self, corrector: Corrector, sentence: Sentence, choice: PostChoice) -> None:
        tags = list(choice.before_brill)
        allowed = [None if word.is_unknown else word.tags for word in choice.words]
        apply = corrector.sweep if self._options.brill == "sweep" else corrector.rule_by_rule
        spoken = spellings(sentence.words, [sentence.items[place] for place in choice.places])
        apply([*spoken, EDGE_WORD][: len(tags)], tags, allowed)
        for candidates, tag in zip(choice.candidates, tags, strict=True):
            candidates[0] = tag

    def _favour_frequent(self, choice: PostChoice) -> None:
        for word, tags, candidates in zip(
            choice.words, choice.sets, choice.candidates, strict=True
        ):
            counts = self._database.word_counts.get("^".join(map(str, word.key)))
            if not counts or word.is_unknown:
                continue
            # CLAN applies an index into the alphabetical word key to the numerical tag set.
            index = counts.index(max(counts))
            if index < len(tags) and (favoured := choice.name(tags[index])) in candidates:
                candidates[candidates.index(favoured)] = candidates[0]
                candidates[0] = favoured


def tagged(sentence: Sentence, choice: PostChoice) -> Tagged:
    items, guesses = list(sentence.items), []
    for place, word, tags in zip(
        choice.places, choice.words[1:], choice.candidates[1:], strict=False
    ):
        items[place] = word.printed(tags[0])
        if word.is_unknown:
            guesses.append((place, word.guessed(tags[0])))
    return Tagged(tuple(items), tuple(guesses))


def _affix_filter(features: TagFeatures, options: PostOptions) -> Callable[[str], bool] | None:
    if options.only_affixes is not None:
        wanted = TagFeatures(options.only_affixes)
        return lambda affix: features.has(affix) or wanted.has(affix)
    if options.hidden_affixes:
        hidden = TagFeatures(options.hidden_affixes)
        return lambda affix: features.has(affix) or not hidden.has(affix)
    return None


def affixes_beside(database_path: str | PathLike[str]) -> list[str] | None:
    """The affixes to print according to the grammar's posttags.cut, if it has one."""
    path = file_in(Path(database_path).parent, "posttags.cut")
    return read_affix_list(path) if path else None


def load_classic_tagger(path: str | PathLike[str]) -> ClassicTagger:
    return ClassicTagger(load_database(path), PostOptions(only_affixes=affixes_beside(path)))
