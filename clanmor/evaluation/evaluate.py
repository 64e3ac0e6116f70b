"""Scoring a grammar's whole chain against gold transcripts."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from clanmor.chat.alignment import is_word
from clanmor.errors import ClanmorError
from clanmor.evaluation.labels import confusions, label_scores
from clanmor.evaluation.rule_effects import RuleEffect, RuleTrial
from clanmor.evaluation.scores import ArcScores, WordScores
from clanmor.gold.reader import GoldUtterance
from clanmor.gold.usable import places_on_mor, tagged_sentences
from clanmor.pipeline.chain import Chain
from clanmor.stages import Tagger

_EXAMPLES = 3


@dataclass
class Evaluation:
    has_parser: bool
    words: WordScores = field(default_factory=WordScores)
    arcs: ArcScores = field(default_factory=ArcScores)
    arcs_from_gold: ArcScores = field(default_factory=ArcScores)
    """The parser alone, given %trn in place of %mor."""
    rules: list[RuleEffect] = field(default_factory=list)

    def as_json(self) -> dict[str, Any]:
        alone = self.arcs_from_gold.totals()
        return {
            **self.words.totals(),
            **self.arcs.totals(),
            "las_from_gold_mor": alone["las"],
            "uas_from_gold_mor": alone["uas"],
            "categories": [score._asdict() for score in label_scores(self.words.categories)],
            "category_confusions": self._category_confusions(),
            "relations": [score._asdict() for score in label_scores(self.arcs.relations)],
            "relation_confusions": [
                {"gold": gold, "given": given, "count": count}
                for gold, given, count in confusions(self.arcs.relations)
            ],
            "rules": [
                {
                    "file": file,
                    "line": rule.line,
                    "rule": rule.text,
                    "fixes": fixes,
                    "breaks": breaks,
                }
                for file, rule, fixes, breaks in self.rules
            ],
        }

    def _category_confusions(self) -> list[dict[str, Any]]:
        mistagged = self.words.mistagged
        return [
            {
                "gold": gold,
                "given": given,
                "count": count,
                "examples": [item for item, _ in mistagged[gold, given].most_common(_EXAMPLES)],
            }
            for gold, given, count in confusions(self.words.categories)
        ]


def evaluate(gold: Sequence[GoldUtterance], chain: Chain) -> Evaluation:
    """Tag the main lines afresh. All of an utterance whose %trn is misaligned counts as wrong."""
    if not any(any(map(is_word, utterance.items)) for utterance in gold):
        remedy = "Give transcripts with a %trn tier; `clanmor review` makes one from %mor."
        raise ClanmorError("There is no gold to score against.", remedy=remedy)
    result = Evaluation(has_parser=chain.parser is not None)
    lines = [utterance.main if utterance.words else () for utterance in gold]
    for utterance, (items, tree) in zip(gold, chain.run(lines), strict=True):
        places = places_on_mor(utterance, chain.lexicon) if items else None
        result.words.add(utterance.items, items, places)
        if utterance.tree:
            result.arcs.add(utterance.items, utterance.tree, items, tree, places)
    if chain.parser:
        parsed = [(u.words, u.items, u.tree) for u in gold if u.tree]
        tiers = [chain.parser_input(words, items) for words, items, _ in parsed]
        trees = chain.parse(tiers, [words for words, _, _ in parsed])
        for (_, items, wanted), tree in zip(parsed, trees, strict=True):
            result.arcs_from_gold.add(items, wanted, items, tree)
    if chain.tagger and not chain.options.ud:
        result.rules = _rule_effects(gold, chain, chain.tagger)
    return result


def _rule_effects(gold: Sequence[GoldUtterance], chain: Chain, tagger: Tagger) -> list[RuleEffect]:
    if not (chain.folder.prepost or chain.folder.postmortem):
        return []
    usable = tagged_sentences(gold, chain.lexicon).values()
    sentences, wanted = [sentence for sentence, _ in usable], [items for _, items in usable]
    return RuleTrial(chain.folder, sentences, wanted, lambda batch, _: tagger.tag(batch)).effects
