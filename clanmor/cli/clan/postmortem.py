"""`postmortem`: apply the rewrite rules of postmortem.cut to transcripts that have %mor."""

import sys
from typing import TextIO

import click

from clanmor.chat.transcript import Transcript
from clanmor.chat.utterance import unwrap
from clanmor.cli.clan import common_flags
from clanmor.cli.clan.files import model_search, rewrite_files
from clanmor.cli.clan.flags import Flag, Program
from clanmor.cli.console import notice, unescaped
from clanmor.errors import counted
from clanmor.pipeline.alone.postmortem import PostmortemAlone, Proposal
from clanmor.stages import Items
from clanmor.storage.escapes import escaped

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
    mode = parsed.last(BOTH, ASK, SHOW)
    destination = common_flags.destination(parsed, "pmortm")
    tier = (parsed.value(common_flags.TIER) or "%mor").lower()
    dialogue = _Dialogue(mode, tier, destination.screen)
    models = model_search(parsed, parsed.value(RULES) or "postmortem.cut")
    run = PostmortemAlone(models, tier, dialogue.approve, notice, keep_both=mode == BOTH)

    def rewrite(transcript: Transcript) -> None:
        firings = run.rewrite(transcript)
        outcome = f"no {tier} tier to work on" if firings is None else counted(firings, "change")
        notice(f"{transcript.path}: {outcome}.")

    return rewrite_files(parsed, destination, rewrite, show_progress=mode not in (ASK, SHOW))


class _Dialogue:
    """Shows each change, or asks about it, as the flags say."""

    def __init__(self, mode: Flag | None, tier: str, results_on_screen: bool) -> None:
        self._mode, self._tier, self._results_on_screen = mode, tier, results_on_screen
        self._standing_answer: bool | None = None

    def approve(self, proposal: Proposal) -> bool:
        transcript, utterance, rule, old, new = proposal
        place = f'*** File "{transcript.path}": line {utterance.line}.'
        if rule.traced:
            notice(f"{place} Rule on line {rule.line}:\n{self._tier}:\t{' '.join(old)}")
        if self._mode == SHOW and old != new:
            _show_change(place, old, new, sys.stderr if self._results_on_screen else sys.stdout)
        if self._mode == ASK and old != new and self._standing_answer is None:
            spoken = f"*{utterance.speaker}: {unwrap(utterance.main)}"
            _show_change(f"\n{place}\n{spoken}", old, new, sys.stderr)
            return self._ask()
        return self._standing_answer is not False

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


def _show_change(heading: str, old: Items, new: Items, stream: TextIO) -> None:
    """The changed items are red on a terminal."""

    def marked(items: Items, others: Items) -> str:
        pairs = zip(map(escaped, items), map(escaped, others), strict=True)
        return " ".join(a if a == b else click.style(a, fg="red") for a, b in pairs)

    print(heading, file=stream, flush=True)
    click.echo(f"ORIG: {marked(old, new)}\nNEW : {marked(new, old)}", unescaped(stream))
