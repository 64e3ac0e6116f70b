"""POSTTRAIN: counting gold tags into a POST database, as CLAN counts them."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from clanmor.errors import ModelError
from clanmor.stages import Items, Words
from clanmor.tagger.post.database import (
    FIXED_TAGS,
    MOST_TAGS,
    OPEN_SET,
    PAIR_BASE,
    Database,
    TagSet,
    rule_key,
)
from clanmor.tagger.post.dbfile import TableRow
from clanmor.tagger.post.tagset import (
    EDGE_WORD,
    PCT_TAG,
    PostReading,
    TagFeatures,
    alternatives,
    caseless,
    taking_part,
)

MOST_FEATURES = 512
_SHORT_UTTERANCE = 4
"""In positions: two words between punctuation."""
_OPEN_TAGS = frozenset(FIXED_TAGS[1:])


class PostExample(NamedTuple):
    mor: Items
    """MOR's items after PREPOST, with all their readings."""
    trn: Items
    words: Words = ()
    """The main tier's words, which only Brill rules look at."""


class Verdict(NamedTuple):
    """How one word's readings compare with its gold."""

    item: str
    tags: list[str]
    gold: str
    fault: str = ""
    """Why the word is not usable, in CLAN's words: `different_tags`, `unknown_word`..."""


class Tally(NamedTuple):
    """What was counted in one utterance."""

    verdicts: list[Verdict] | None
    """From the punctuation put in front onwards; None if the tiers differ in length."""
    pairs: int = 0
    counted_words: int = 0
    ambiguous_words: int = 0

    @property
    def is_faulty(self) -> bool:
        return self.verdicts is None or any(verdict.fault for verdict in self.verdicts)

    @property
    def has_usable_word(self) -> bool:
        return any(not v.fault and v.gold != PCT_TAG for v in self.verdicts or ())


def new_database(features: Iterable[str] = (), width: int = 4) -> Database:
    distinct = {caseless(feature): feature for feature in reversed(list(features))}
    return Database(features=[*distinct.values()][::-1], matrix={} if width else None, width=width)


def fit(examples: Iterable[PostExample], features: Sequence[str] | None = None) -> Database:
    """A new database with CLAN's defaults. With no list of features, they are learnt."""
    trainer = PostTrainer(new_database(features or ()), learns_features=features is None)
    for example in examples:
        trainer.learn(example)
    return trainer.database()


def tagged_items(items: Items) -> list[str]:
    return [items[place] for place in taking_part(items)]


class PostTrainer:
    """Adds to the database it is given. `all_words` counts word frequencies in long utterances."""

    def __init__(
        self, database: Database, *, learns_features: bool = False, all_words: bool = False
    ) -> None:
        self._database = database
        self._features = TagFeatures(database.features)
        self._learns_features, self._all_words = learns_features, all_words
        self._next_number = max(database.tags.values()) + 1
        self._new_pairs: dict[TableRow, Counter[int]] = {}
        # Valid until the next feature is learnt.
        self._verdicts: dict[
            tuple[tuple[PostReading, ...], PostReading], tuple[list[str], str, str]
        ] = {}
        self._readings: dict[str, tuple[PostReading, ...]] = {}

    def database(self) -> Database:
        """The database with all that has been learnt so far."""
        rules = self._database.rules
        for key, counts in self._new_pairs.items():
            old = rules.get(key, (0,))
            counts.update(dict(zip(old[1::2], old[2::2], strict=True)))
            rules[key] = (counts.total(), *(n for pair in sorted(counts.items()) for n in pair))
        self._new_pairs.clear()
        return self._database

    def learn(self, example: PostExample) -> Tally:
        mor, trn = ([EDGE_WORD, *tagged_items(tier)] for tier in (example.mor, example.trn))
        if len(mor) != len(trn):
            return Tally(None)
        # Clitic groups get their tags now, before this utterance teaches any feature.
        words = [self._read(item) for item in mor]
        golds = [self._read(item)[0] for item in trn]
        is_short = len(mor) <= _SHORT_UTTERANCE
        verdicts, counted, ambiguous = [], 0, 0
        for position, (item, readings, gold) in enumerate(zip(mor, words, golds, strict=True)):
            is_inner = 0 < position < len(mor) - 1
            # In CLAN a short utterance's words lose their other affixes before they can teach them.
            if self._learns_features and not (is_short and is_inner):
                self._learn_features(readings)
            if is_inner and (is_short or self._all_words):
                readings = tuple(self._features.word_key(readings))
                self._count_word(readings, gold)
                counted += 1
                ambiguous += len(readings) > 1
            verdicts.append(Verdict(item, *self._judge(readings, gold)))
        tally = Tally(verdicts, self._count_pairs(verdicts), counted, ambiguous)
        if not tally.is_faulty:
            self._count_grams(verdicts)
        return tally

    def judge(self, example: PostExample) -> Tally:
        """The verdicts alone: nothing is counted."""
        mor, trn = ([EDGE_WORD, *tagged_items(tier)] for tier in (example.mor, example.trn))
        if len(mor) != len(trn):
            return Tally(None)
        pairs = zip(mor, trn, strict=True)
        return Tally([Verdict(m, *self._judge(self._read(m), self._read(t)[0])) for m, t in pairs])

    def _read(self, item: str) -> tuple[PostReading, ...]:
        if item not in self._readings:
            self._readings[item] = tuple(map(self._features.read, alternatives(item)))
        return self._readings[item]

    def _learn_features(self, readings: Sequence[PostReading]) -> None:
        if any(reading.is_group for reading in readings):
            return
        features = self._database.features
        for affix in (affix for reading in readings for affix in reading.affixes):
            if affix and not self._features.has(affix) and len(features) < MOST_FEATURES:
                features.append(affix)
                self._features = TagFeatures(features)
                self._verdicts.clear()
                self._readings.clear()

    def _count_word(self, key: Sequence[PostReading], gold: PostReading) -> None:
        kinds = [reading.order()[:3] for reading in key]
        if gold.order()[:3] in kinds:
            name = "^".join(map(str, key))
            counts = [*self._database.word_counts.get(name, ()), *[0] * len(key)][: len(key)]
            counts[kinds.index(gold.order()[:3])] += 1
            self._database.word_counts[name] = tuple(counts)

    def _judge(
        self, readings: tuple[PostReading, ...], gold: PostReading
    ) -> tuple[list[str], str, str]:
        if (readings, gold) not in self._verdicts:
            self._verdicts[readings, gold] = _judge(readings, gold, self._features)
        return self._verdicts[readings, gold]

    def _count_pairs(self, verdicts: Sequence[Verdict]) -> int:
        usable = [pair for pair in pairwise(verdicts) if not (pair[0].fault or pair[1].fault)]
        numbers = self._database.tags
        for left, right in usable:
            left_set, right_set = self._number(left.tags), self._number(right.tags)
            keys = [rule_key(left_set, right_set)]
            if right.gold.partition("-")[0] in _OPEN_TAGS:
                keys += [rule_key(OPEN_SET, right_set), rule_key(left_set, OPEN_SET)]
            pair = numbers[left.gold] * PAIR_BASE + numbers[right.gold]
            for key in keys:
                if key not in self._new_pairs:
                    self._new_pairs[key] = Counter()
                self._new_pairs[key][pair] += 1
        return len(usable)

    def _number(self, tags: Sequence[str]) -> TagSet:
        numbers = self._database.tags
        for tag in tags:
            if tag not in numbers:
                if self._next_number > MOST_TAGS:
                    remedy = "List only the affixes that matter for syntax in a tags.cut."
                    raise ModelError(f"the gold has over {MOST_TAGS:,} tags.", remedy=remedy)
                numbers[tag] = self._next_number
                self._next_number += 1
        return tuple(sorted([numbers[tag] for tag in tags]))

    def _count_grams(self, verdicts: Sequence[Verdict]) -> None:
        matrix = self._database.matrix
        if matrix is None:
            return
        golds = [self._database.tags[verdict.gold] for verdict in verdicts]
        for size in range(2, self._database.width + 1):
            for start in range(len(golds) - size + 1):
                gram = (size, *golds[start : start + size])
                matrix[gram] = matrix.get(gram, 0) + 1


def _judge(
    readings: Sequence[PostReading], gold: PostReading, features: TagFeatures
) -> tuple[list[str], str, str]:
    """A word's tags, its gold tag, and the fault if it is not usable."""
    if readings[0].is_unknown:
        return ["?"], str(features.tag(gold)), "unknown_word"
    if readings[0].is_punctuation:
        return [PCT_TAG], PCT_TAG, ""
    if any(reading.is_group for reading in readings):
        # CLAN cuts a plain reading beside a clitic group to its category, and merges no repeats.
        tags = sorted(
            (PostReading(reading.category) for reading in readings), key=PostReading.order
        )
        wanted = PostReading(gold.category)
    else:
        tags, wanted = features.tags(readings), features.tag(gold)
    matches = [tag for tag in tags if tag.order() == wanted.order()]
    names = [str(tag) for tag in tags]
    if len(matches) == 1:
        return names, str(matches[0]), ""
    return names, str(wanted), f"multiple_tags[{len(matches)}]" if matches else "different_tags"
