"""POSTMORTEM alone: rewrite a tier by rules, each firing subject to approval."""

from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import NamedTuple

from clanmor.chat.transcript import Transcript
from clanmor.chat.utterance import Utterance
from clanmor.chat.wrap import wrap_mor
from clanmor.context.postmortem.rewriter import Postmortem, load_postmortem
from clanmor.context.postmortem.rules import PostmortemRule
from clanmor.context.postmortem.words import split_tier
from clanmor.errors import Problem
from clanmor.pipeline.alone.models import ModelSearch
from clanmor.stages import Items


class Proposal(NamedTuple):
    """A rule about to fire."""

    transcript: Transcript
    utterance: Utterance
    rule: PostmortemRule
    old: Items
    new: Items


class PostmortemAlone:
    def __init__(
        self,
        models: ModelSearch,
        tier: str,
        approve: Callable[[Proposal], bool],
        report: Callable[[Problem], None],
        *,
        keep_both: bool,
    ) -> None:
        self._models, self._tier, self._approve = models, tier, approve
        self._report, self._keep_both = report, keep_both
        self._rules = cache(self._load)

    def rewrite(self, transcript: Transcript) -> int | None:
        """Returns how often rules fired, or None if no utterance has the tier."""
        rules = self._rules(self._models.path_for(transcript))
        firings = tiers = 0

        def approve(rule: PostmortemRule, old: Items, new: Items) -> bool:
            nonlocal firings
            approved = self._approve(Proposal(transcript, utterance, rule, old, new))
            firings += approved
            return approved

        for utterance in self._models.selection.utterances(transcript):
            if (body := utterance.body(self._tier)) is None:
                continue
            tiers, earlier = tiers + 1, firings
            items = rules.apply_to_text(body, approve)
            if firings > earlier:
                if self._keep_both:
                    items = _with_both(split_tier(body)[0], items)
                utterance.replace_tier(self._tier, wrap_mor(items))
        return firings if tiers else None

    def _load(self, path: Path) -> Postmortem:
        rules = load_postmortem(path)
        for warning in rules.warnings:
            self._report(warning)
        return rules


def _with_both(old: Items, new: Items) -> Items:
    return tuple(was if was == now else f"{was}^{now}" for was, now in zip(old, new, strict=True))
