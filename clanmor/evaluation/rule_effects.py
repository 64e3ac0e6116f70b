"""What each PREPOST and POSTMORTEM rule does to a tagger's accuracy, and switching rules off.

This is greedy forward selection. Rules are brought in one at a time, in the chain's order, and
only the utterances that a rule changes are tagged again. A rule that turns `n|drink` into the
gold's `v|drink` twice and spoils it once has 2 fixes and 1 break. It is credited only with what the
rules before it left undone.
"""

import re
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from clanmor.chat.alignment import is_word
from clanmor.context.postmortem.rewriter import Postmortem
from clanmor.context.prepost.pruner import Prepost
from clanmor.context.rules import ContextRule
from clanmor.errors import GrammarError
from clanmor.evaluation.scores import pos
from clanmor.grammar.folder import GrammarFolder
from clanmor.stages import Items, Sentence, Tagged
from clanmor.storage.encoding import HIDDEN_HEADERS, decode
from clanmor.storage.files import read_bytes, write_atomically

NumberedTagger = Callable[[Sequence[Sentence], Sequence[int]], list[Tagged]]
"""Tags sentences, and is told the number of each one's utterance."""

_LINE = re.compile(r"[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+")


class RuleEffect(NamedTuple):
    """How many words a rule makes better and worse, given the rules before it."""

    file: str
    rule: ContextRule
    fixes: int
    breaks: int

    @property
    def is_harmful(self) -> bool:
        return self.breaks > self.fixes


class RuleTrial:
    """Brings in a grammar's rules one at a time, in the chain's order, and scores each."""

    def __init__(
        self,
        folder: GrammarFolder,
        sentences: Sequence[Sentence],
        gold: Sequence[Items],
        tag: NumberedTagger,
        *,
        drop_harmful: bool = False,
    ) -> None:
        self._sentences = list(sentences)
        self._gold = gold
        self._tag = tag
        self._drop_harmful = drop_harmful
        self.tagged = tag(sentences, range(len(sentences)))
        """The result for each sentence, after all the rules that were kept."""
        self.effects: list[RuleEffect] = []
        for pruning in folder.prepost.rules if folder.prepost else ():
            self._try_prepost(Prepost([pruning]))
        for rewriting in folder.postmortem.rules if folder.postmortem else ():
            self._try_postmortem(Postmortem([rewriting]))

    def _try_prepost(self, stage: Prepost) -> None:
        changed = _changes(stage, [sentence.items for sentence in self._sentences])
        pruned = {n: self._sentences[n]._replace(items=items) for n, items in changed.items()}
        retagged = dict(zip(pruned, self._tag(list(pruned.values()), list(pruned)), strict=True))
        if self._judge("prepost.cut", stage.rules[0], retagged):
            for number, sentence in pruned.items():
                self._sentences[number] = sentence

    def _try_postmortem(self, stage: Postmortem) -> None:
        changed = _changes(stage, [tagged.items for tagged in self.tagged])
        rewritten = {n: self.tagged[n]._replace(items=items) for n, items in changed.items()}
        self._judge("postmortem.cut", stage.rules[0], rewritten)

    def _judge(self, file: str, rule: ContextRule, results: dict[int, Tagged]) -> bool:
        """Record a rule's effect, and adopt its results unless it is to be dropped."""
        gains = [
            _credit(wanted, new) - _credit(wanted, old)
            for number, result in results.items()
            for wanted, old, new in zip(
                self._gold[number], self.tagged[number].items, result.items, strict=True
            )
            if old != new and is_word(wanted)
        ]
        effect = RuleEffect(file, rule, sum(g > 0 for g in gains), sum(g < 0 for g in gains))
        self.effects.append(effect)
        if effect.is_harmful and self._drop_harmful:
            return False
        for number, result in results.items():
            self.tagged[number] = result
        return True


def _changes(stage: Prepost | Postmortem, tiers: list[Items]) -> dict[int, Items]:
    return {n: items for n, items in enumerate(stage.apply(tiers)) if items != tiers[n]}


def _credit(wanted: str, given: str) -> int:
    """The right categories are worth something, and the whole item more."""
    return (pos(given) == pos(wanted)) + (given == wanted)


def comment_out(path: Path, effects: Iterable[RuleEffect]) -> None:
    """Put a comment mark before these rules. No other byte changes, and no line moves."""
    marks = {
        line: f"# Off (fixes {fixes}, breaks {breaks}): " if line == rule.line else "# "
        for _, rule, fixes, breaks in effects
        for line in range(rule.line, rule.last_line + 1)
    }
    text, encoding = decode(read_bytes(path, GrammarError), path, None, GrammarError)
    lines = _LINE.findall(text)
    counted = (place for place, line in enumerate(lines) if not line.startswith(HIDDEN_HEADERS))
    for number, place in enumerate(counted, 1):
        if lines[place].strip():
            lines[place] = marks.get(number, "") + lines[place]
    write_atomically(path, encoding.encode("".join(lines), path), GrammarError)
