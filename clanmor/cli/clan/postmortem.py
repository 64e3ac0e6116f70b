"""`postmortem`: apply the rewrite rules of postmortem.cut to transcripts that have %mor."""

import sys
from functools import cache

import click

from clanmor.chat.transcript import Transcript
from clanmor.chat.utterance import Utterance, unwrap
from clanmor.chat.wrap import wrap_mor
from clanmor.cli.clan import common_flags
from clanmor.cli.clan.files import rewrite_files
from clanmor.cli.clan.flags import Arguments, Flag, Program
from clanmor.cli.console import notice
from clanmor.context.postmortem.rewriter import load_postmortem
from clanmor.context.postmortem.rules import PostmortemRule
from clanmor.context.postmortem.words import split_tier
from clanmor.errors import counted
from clanmor.grammar.catalog import find_model
from clanmor.stages import Items

BOTH = Flag("+a", help="keep the old analysis and add the new one: old^new")
ASK = Flag("+a1", help="ask before each change")
SHOW = Flag("+a2", help="print each change")
RULES = Flag("+cF", r"\+c(.+)", "take the rules from file F, not postmortem.cut")
PROGRAM = Program(
    "postmortem",
    "Rewrite %mor tiers by the rules of postmortem.cut, from the working folder or else the "
    "grammar. The mor command does this by itself; run it alone to try out or add rules.",
    [
        *(BOTH, ASK, SHOW, RULES, Flag("+p1"), Flag("+d1"), common_flags.TIER),
        *common_flags.SELECTION_FLAGS,
        *common_flags.INPUT_FLAGS,
        *common_flags.GRAMMAR_FLAGS,
        *common_flags.OUTPUT_FLAGS,
    ],
    [
        ("postmortem *.cha", "apply the rules"),
        ("postmortem +cfixes.cut +a2 -1 a.cha", "see what fixes.cut does; a.cha stays as it is"),
        ("postmortem +a1 +t%trn a.cha", "correct %trn, asking each time"),
    ],
)
_QUESTION = "Make this change? [y]es, [n]o, [a]ll the rest, [q]uit and save: "


def main(arguments: list[str]) -> int:
    parsed = PROGRAM.parse(arguments)
    rewriter = _Rewriter(parsed)
    quiet = rewriter.mode in (ASK, SHOW)
    return rewrite_files(parsed, rewriter.destination, rewriter.rewrite, show_progress=not quiet)


class _Rewriter:
    def __init__(self, arguments: Arguments) -> None:
        self.mode = arguments.last(BOTH, ASK, SHOW)
        self.destination = common_flags.destination(arguments, "pmortm")
        self._arguments = arguments
        self._tier = (arguments.value(common_flags.TIER) or "%mor").lower()
        self._selection = common_flags.selection(arguments)
        self._load = cache(load_postmortem)
        self._standing_answer: bool | None = None
        self._firings = 0

    def rewrite(self, transcript: Transcript) -> None:
        name = self._arguments.value(RULES) or "postmortem.cut"
        grammar = common_flags.grammar_name(self._arguments)
        rules = self._load(find_model(name, grammar, self._selection.language(transcript)))
        self._firings = tiers = 0

        def approve(rule: PostmortemRule, old: Items, new: Items) -> bool:
            return self._approve(transcript, utterance, rule, old, new)

        for utterance in self._selection.utterances(transcript):
            if (body := utterance.body(self._tier)) is None:
                continue
            tiers, earlier = tiers + 1, self._firings
            items = rules.apply_to_text(body, approve)
            if self._firings > earlier:
                if self.mode == BOTH:
                    items = _with_both(split_tier(body)[0], items)
                utterance.replace_tier(self._tier, wrap_mor(items))
        outcome = counted(self._firings, "change") if tiers else f"no {self._tier} tier to work on"
        notice(f"{transcript.path}: {outcome}.")

    def _approve(
        self,
        transcript: Transcript,
        utterance: Utterance,
        rule: PostmortemRule,
        old: Items,
        new: Items,
    ) -> bool:
        place = f'*** File "{transcript.path}": line {utterance.line}.'
        if rule.traced:
            notice(f"{place} Rule on line {rule.line}:\n{self._tier}:\t{' '.join(old)}")
        if self.mode == SHOW and old != new:
            click.echo(f"{place}\n{_comparison(old, new)}", err=self.destination.screen)
        approved = self._standing_answer is not False
        if self.mode == ASK and old != new and self._standing_answer is None:
            spoken = f"*{utterance.speaker}: {unwrap(utterance.main)}"
            click.echo(f"\n{place}\n{spoken}\n{_comparison(old, new)}", err=True)
            approved = self._ask()
        self._firings += approved
        return approved

    def _ask(self) -> bool:
        while True:
            click.echo(_QUESTION, nl=False, err=True)
            line = sys.stdin.readline()
            if not line:
                notice("\nThe answers ran out, so no more changes are made.")
            answer = line.strip()[:1].lower() if line else "q"
            if answer in ("a", "q"):
                self._standing_answer = answer == "a"
            if answer in ("y", "n", "a", "q"):
                return answer in ("y", "a")


def _with_both(old: Items, new: Items) -> Items:
    return tuple(was if was == now else f"{was}^{now}" for was, now in zip(old, new, strict=True))


def _comparison(old: Items, new: Items) -> str:
    """The changed items are red on a terminal."""

    def marked(items: Items, others: Items) -> str:
        pairs = zip(items, others, strict=True)
        return " ".join(a if a == b else click.style(a, fg="red") for a, b in pairs)

    return f"ORIG: {marked(old, new)}\nNEW : {marked(new, old)}"
