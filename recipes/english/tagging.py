"""Teaching the native tagger from sources whose labels leave some choices open."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence

from clanmor.stages import Items, Sentence, Words
from clanmor.tagger.native.tagger import NativeTagger
from clanmor.training.tagger.trainer import TaggerExample
from recipes.english.gold import is_withheld
from recipes.english.labels import Source, acceptable

Analyse = Callable[[Words], Sentence]


def targets(source: Source, sentence: Sentence) -> tuple[tuple[str, ...], ...]:
    return tuple(map(acceptable, sentence.items, source.wanted))


def examples(
    sources: Iterable[Source], analyse: Analyse, weight: float = 1.0, domain: str = ""
) -> list[TaggerExample]:
    """An utterance that comes n times is taught once, with the weight of the square root of n."""
    counts = Counter((source.words, targets(source, analyse(source.words))) for source in sources)
    return [
        TaggerExample(*analyse(words), wanted, weight * count**0.5, domain)
        for (words, wanted), count in counts.items()
        if not is_withheld(words)
    ]


def fits_grammar(source: Source, analyse: Analyse) -> bool:
    """A word with no acceptable reading is the mark of a misspelling or a careless label."""
    return all(targets(source, analyse(source.words)))


def resolve(sources: Sequence[Source], analyse: Analyse, tagger: NativeTagger) -> list[Items]:
    """Each word's likeliest acceptable reading; with none, its likeliest reading."""
    rankings = tagger.probabilities([analyse(source.words) for source in sources])
    return [
        tuple(
            (acceptable("^".join(reading for reading, _ in ranking), wanted) or ranking[0])[0]
            for ranking, wanted in zip(ranked, source.wanted, strict=True)
        )
        for source, ranked in zip(sources, rankings, strict=True)
    ]
