"""The words of tagged files, in the order of the native tagger's doubt."""

from collections import defaultdict

from clanmor.chat.item import is_unknown
from clanmor.errors import ModelError
from clanmor.grammar.folder import TAGGER_FILES
from clanmor.review.grammars import RankedReadings, ReviewGrammar, ReviewGrammars
from clanmor.review.questions import Question, ReviewedFile, readings
from clanmor.stages import Words


class Doubts:
    """Collects the words of any number of files, each judged by the grammar of its language."""

    def __init__(self, grammars: ReviewGrammars) -> None:
        self._grammars = grammars
        self._found: list[tuple[bool, float, Question]] = []
        self.misaligned = 0

    def add(self, file: ReviewedFile) -> None:
        batches: defaultdict[ReviewGrammar, dict[int, Words]] = defaultdict(dict)
        for number in range(len(file.transcript.utterances)):
            if file.items(number) and (grammar := self._ranking_grammar(Question(file, number, 0))):
                if words := file.words(number):
                    batches[grammar][number] = words
                else:
                    self.misaligned += 1
        for grammar, batch in batches.items():
            for number, ranked in zip(batch, grammar.rankings(list(batch.values())), strict=True):
                items = file.items(number)
                for position, ranking in ranked.items():
                    item = items[position]
                    if _is_in_doubt(grammar, batch[number][position], item):
                        question = Question(file, number, position)
                        certainty = _certainty(grammar, item, ranking)
                        self._found.append((question.is_recorded, certainty, question))

    def questions(self) -> list[Question]:
        """The least certain first; last of all, those that an earlier review has settled."""
        return [found[2] for found in sorted(self._found, key=lambda found: found[:2])]

    def _ranking_grammar(self, question: Question) -> ReviewGrammar | None:
        """Only the file's first language must have one."""
        if question.file.language(question.number) != question.file.main_language:
            other = self._grammars.of(question)
            return other if other and other.ranker else None
        grammar = self._grammars.require(question)
        if grammar.ranker is None:
            cause = f"--uncertain needs a native tagger, and this grammar has no {TAGGER_FILES[0]}."
            raise ModelError(
                cause, grammar.chain.folder.path, remedy="Train one with: clanmor train"
            )
        return grammar


def _is_in_doubt(grammar: ReviewGrammar, word: str, item: str) -> bool:
    """Whether the grammar knows the word, and there is more than the file's reading to offer."""
    known = grammar.readings(word)
    others = (reading for reading in known if not grammar.stands_for(reading, item))
    return bool(known) and bool(readings(item) or any(others))


def _certainty(grammar: ReviewGrammar, item: str, ranking: RankedReadings) -> float:
    """How likely the file's reading is. One that is not ranked was made from the likeliest."""
    own = (chance for reading, chance in ranking.items() if grammar.stands_for(reading, item))
    return next(own, 0 if is_unknown(item) else max(ranking.values()))
