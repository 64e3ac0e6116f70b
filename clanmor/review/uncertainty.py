"""The words of tagged files, in the order of the native tagger's doubt."""

import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from pathlib import Path

from clanmor.chat.item import alternatives, is_unknown
from clanmor.chat.notation import is_mostly_ud
from clanmor.chat.selection import Selection, precode
from clanmor.chat.tokens import ON_MOR, chunk_tokens
from clanmor.errors import ClanmorError, ModelError, TranscriptError
from clanmor.grammar.catalog import choose_grammar
from clanmor.grammar.folder import TAGGER_FILES, GrammarFolder
from clanmor.review.questions import Choice, Question, ReviewedFile, aligned_words, readings
from clanmor.stages import Items, Sentence, Words
from clanmor.storage.cache import cache_folder, key_for
from clanmor.storage.files import write_atomically
from clanmor.tagger.native.tagger import load_native_tagger

RankedReadings = Sequence[tuple[str, float]]


class Doubts:
    """Collects the words of any number of files, each judged by the grammar of its language."""

    def __init__(self, grammar: str | None, tier: str) -> None:
        self._grammar = grammar
        self._tier = tier
        self._judges: dict[Path, _Judge] = {}
        self._found: list[tuple[bool, float, Question]] = []
        self.misaligned = 0

    def add(self, file: ReviewedFile) -> None:
        tiers = list(self._tagged_utterances(file))
        if is_mostly_ud(item for _, _, items in tiers for item in items):
            cause = "--uncertain offers classic readings, but this file has UD tiers."
            raise TranscriptError(cause, file.path, remedy="Correct them in an editor.")
        if not tiers:
            return
        judge = self._judge(file)
        memory = Memory(file.path)
        rankings = judge.rankings([words for _, words, _ in tiers])
        for (number, words, items), ranked in zip(tiers, rankings, strict=True):
            for position, ranking in ranked.items():
                item = items[position]
                choices = _choices(item, ranking, judge.folder.lexicon[words[position]] or "")
                if len(choices) > 1:
                    question = Question(file, number, position, words, choices)
                    self._found.append(
                        (memory.has(question, item), _certainty(item, ranking), question)
                    )

    def questions(self) -> list[Question]:
        """The least certain first; last of all, those that an earlier review has settled."""
        return [found[2] for found in sorted(self._found, key=lambda found: found[:2])]

    def _tagged_utterances(self, file: ReviewedFile) -> Iterator[tuple[int, Words, Items]]:
        for number, utterance in enumerate(file.transcript.utterances):
            items = utterance.items(self._tier)
            if items and precode(utterance.main) is None:
                if words := aligned_words(utterance, items):
                    yield number, words, items
                else:
                    self.misaligned += 1

    def _judge(self, file: ReviewedFile) -> "_Judge":
        path = choose_grammar(self._grammar, Selection().language(file.transcript))
        if path not in self._judges:
            self._judges[path] = _Judge(GrammarFolder(path, working_folder=Path()))
        return self._judges[path]


class _Judge:
    def __init__(self, folder: GrammarFolder) -> None:
        model = folder.file(TAGGER_FILES[0])
        if model is None:
            cause = f"--uncertain needs a native tagger, and this grammar has no {TAGGER_FILES[0]}."
            raise ModelError(cause, folder.path, remedy="Train one with: clanmor train")
        self.folder = folder
        self._tagger = load_native_tagger(model)

    def rankings(self, batch: Sequence[Words]) -> list[dict[int, RankedReadings]]:
        """For each utterance, by position, the readings of each word that the grammar knows."""
        lexicon = self.folder.lexicon
        places = [
            [i for i, w in enumerate(words) if _is_tagged(w) and lexicon[w]] for words in batch
        ]
        sentences = [
            lexicon.sentence(tuple(words[i] for i in kept))
            for words, kept in zip(batch, places, strict=True)
        ]
        if prepost := self.folder.prepost:
            pruned = prepost.apply([sentence.items for sentence in sentences])
            sentences = list(map(Sentence, (sentence.words for sentence in sentences), pruned))
        found = self._tagger.probabilities(sentences)
        return [
            {i: r for i, item, r in zip(kept, s.items, ranked, strict=True) if not is_unknown(item)}
            for kept, s, ranked in zip(places, sentences, found, strict=True)
        ]


def _is_tagged(word: str) -> bool:
    """Older tiers also have items for 0-words, xxx and quotes, which the tagger never sees."""
    return any(token.kind in ON_MOR for token in chunk_tokens(word))


def _choices(item: str, ranking: RankedReadings, from_lexicon: str) -> tuple[Choice, ...]:
    """The likeliest first. Readings that context rules made or removed have no probability."""
    probabilities = dict(ranking)
    offered = readings(item) or [*probabilities, item, *alternatives(from_lexicon)]
    choices = (Choice(reading, probabilities.get(reading)) for reading in dict.fromkeys(offered))
    return tuple(sorted(choices, key=lambda choice: -(choice.probability or 0)))


def _certainty(item: str, ranking: RankedReadings) -> float:
    """How likely the file's reading is. One that is not ranked was made from the likeliest."""
    return dict(ranking).get(item, ranking[0][1])


class Memory:
    """Which words of a file have been settled. Confirming a reading leaves no trace in the file."""

    def __init__(self, transcript: Path) -> None:
        name = key_for([os.fsencode(os.path.realpath(transcript))])
        self._path = cache_folder() / "reviewed" / f"{name}.txt"

    @cached_property
    def _keys(self) -> set[str]:
        try:
            return set(self._path.read_text(encoding="ascii", errors="ignore").split())
        except OSError:
            return set()

    def has(self, question: Question, reading: str) -> bool:
        return bool(self._keys) and _key(question, reading) in self._keys

    def add(self, decisions: Iterable[tuple[Question, str]]) -> None:
        """If this cannot be stored, the words are merely asked about again."""
        self._keys.update(_key(*decision) for decision in decisions)
        with suppress(OSError, ClanmorError):
            self._path.parent.mkdir(parents=True, exist_ok=True)
            write_atomically(self._path, "\n".join(sorted(self._keys)).encode())


def _key(question: Question, reading: str) -> str:
    place = f"{question.number} {question.position} {reading}"
    return key_for([question.utterance.main.encode(), place.encode()])
