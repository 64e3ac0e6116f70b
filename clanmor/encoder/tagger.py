"""The encoder as a tagger: it rescores the readings that the default tagger has ranked.

The encoder gives a word a score for each trait, and a reading gets the sum of its traits' scores.
To that is added part of the default tagger's log-probability (a product of experts).
"""

import math
from collections.abc import Sequence
from functools import lru_cache

from clanmor.arrays import Array
from clanmor.chat.item import is_unknown
from clanmor.chat.tokens import SEPARATORS
from clanmor.encoder.file import UD
from clanmor.encoder.graphs import Perceptron
from clanmor.encoder.model import Encoder
from clanmor.encoder.parser import EncoderParser
from clanmor.encoder.traits import reading_traits
from clanmor.stages import Items, Sentence, Tagged
from clanmor.tagger.native.tagger import NativeTagger, Ranking

LEAST_CHANCE = 0.01
"""The default tagger cannot rule a reading out, however rare it was in the gold."""


class EncoderTagger:
    def __init__(
        self, encoder: Encoder, scheme: str, default: NativeTagger, parser: EncoderParser
    ) -> None:
        self._encoder, self._default, self._parser = encoder, default, parser
        self._is_ud = scheme == UD
        model = encoder.file
        traits = model.strings(f"{scheme}.trait_names")
        self._numbers = {trait: number for number, trait in enumerate(traits)}
        self._scores = Perceptron(model, f"{scheme}.word", f"{scheme}.traits", 2 * encoder.width)
        model.require(self._scores.width == len(traits), "its tagger is misshapen")
        self._traits = lru_cache(maxsize=50_000)(self._trait_numbers)

    def tag(self, batch: Sequence[Sentence]) -> list[Tagged]:
        return list(map(_tagged, batch, self.probabilities(batch)))

    def probabilities(self, batch: Sequence[Sentence]) -> list[tuple[Ranking, ...]]:
        """Every word's readings, likeliest first. For an unknown word they are the guesses."""
        rankings = self._default_rankings(batch)
        is_easy = self._parser.is_sure(list(map(_likeliest, rankings)))
        doubtful = [
            number
            for number, ranked in enumerate(rankings)
            if _ambiguous(ranked)
            and not (is_easy[number] and self._is_sure(ranked))
            and self._encoder.fits(batch[number].words)
        ]
        vectors = self._encoder.vectors(batch[number].words for number in doubtful)
        # (ambiguous words, 2, width) for each utterance
        ends = [vectors[batch[n].words][1:][_ambiguous(rankings[n])] for n in doubtful]
        scores = self._scores.for_each([own.reshape(len(own), -1) for own in ends])
        for number, own in zip(doubtful, scores, strict=True):
            rankings[number] = self._rescored(rankings[number], self._encoder.checked(own))
        return rankings

    def _is_sure(self, rankings: tuple[Ranking, ...]) -> bool:
        doubt = sum(1 - ranking[0][1] for ranking in rankings)
        return doubt < self._parser.blend.reading_doubt * math.sqrt(len(rankings))

    def _default_rankings(self, batch: Sequence[Sentence]) -> list[tuple[Ranking, ...]]:
        if not self._is_ud:
            return self._default.probabilities(batch)
        # The default UD tagger has never seen a separator.
        kept = [[i for i, word in enumerate(s.words) if word not in SEPARATORS] for s in batch]
        bare = [
            Sentence(tuple(words[i] for i in places), tuple(items[i] for i in places))
            for (words, items), places in zip(batch, kept, strict=True)
        ]
        rankings = []
        for sentence, ranked in zip(
            batch, map(iter, self._default.probabilities(bare)), strict=True
        ):
            rankings.append(
                tuple(
                    ((item.partition("^")[0], 1.0),) if word in SEPARATORS else next(ranked)
                    for word, item in zip(*sentence, strict=True)
                )
            )
        return rankings

    def _rescored(self, rankings: tuple[Ranking, ...], traits: Array) -> tuple[Ranking, ...]:
        """`traits` is (ambiguous words, traits): the encoder's scores."""
        rescored = list(rankings)
        for word, scores in zip(_ambiguous(rankings), traits, strict=True):
            log_odds = {
                reading: float(scores[self._traits(reading)].sum())
                + self._parser.blend.reading_vote * math.log(chance + LEAST_CHANCE)
                for reading, chance in rankings[word]
            }
            rescored[word] = _ranked(log_odds)
        return tuple(rescored)

    def _trait_numbers(self, reading: str) -> list[int]:
        return [self._numbers[trait] for trait in reading_traits(reading) if trait in self._numbers]


def _ranked(log_odds: dict[str, float]) -> Ranking:
    """A tie keeps the default tagger's order."""
    best = max(log_odds.values())
    odds = {reading: math.exp(score - best) for reading, score in log_odds.items()}
    total = sum(odds.values())
    return tuple((r, odds[r] / total) for r in sorted(odds, key=lambda r: -log_odds[r]))


def _ambiguous(rankings: tuple[Ranking, ...]) -> list[int]:
    return [word for word, ranking in enumerate(rankings) if len(ranking) > 1]


def _likeliest(rankings: tuple[Ranking, ...]) -> Items:
    return tuple(ranking[0][0] for ranking in rankings)


def _tagged(sentence: Sentence, rankings: tuple[Ranking, ...]) -> Tagged:
    pairs = list(zip(sentence.items, _likeliest(rankings), strict=True))
    guesses = tuple((at, chosen) for at, (item, chosen) in enumerate(pairs) if is_unknown(item))
    return Tagged(tuple(item if is_unknown(item) else chosen for item, chosen in pairs), guesses)
