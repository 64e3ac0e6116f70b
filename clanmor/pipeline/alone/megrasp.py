"""MEGRASP alone: write %gra, and perhaps score it against the gold tier."""

from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from functools import cache

from clanmor.chat.gra import tree_items
from clanmor.chat.transcript import Transcript
from clanmor.chat.utterance import Utterance
from clanmor.chat.wrap import wrap_gra
from clanmor.errors import ClanmorError, Problem, TranscriptError
from clanmor.parser.megrasp.parser import Megrasp, load_megrasp
from clanmor.parser.megrasp.tiers import Score, TierNames, is_undecided
from clanmor.pipeline.alone.models import ModelSearch
from clanmor.pipeline.reparser import refuse_long_tier
from clanmor.stages import Tree
from clanmor.storage import limits

_SAMPLE = 20


class MegraspAlone:
    def __init__(
        self,
        models: ModelSearch,
        tiers: TierNames,
        beam: int,
        report: Callable[[Problem], None],
        *,
        scoring: bool,
    ) -> None:
        self._models, self._tiers, self._report = models, tiers, report
        self._score = Score() if scoring else None
        self._load = cache(lambda path: load_megrasp(path, beam))
        self._prepared: dict[Transcript, list[tuple[Utterance, Tree]]] = {}

    def prepare(self, transcripts: list[Transcript]) -> None:
        """Parse many files together, which is far quicker than one by one."""
        by_parser: defaultdict[Megrasp, dict[Transcript, dict[Utterance, str]]] = defaultdict(dict)
        for transcript in transcripts:
            # The error comes up again, and is reported, when that file's turn comes.
            with suppress(ClanmorError):
                by_parser[self._parser(transcript)][transcript] = self._bodies(transcript)
        for parser, files in by_parser.items():
            self._parse(parser, files)

    def rewrite(self, transcript: Transcript) -> None:
        if transcript not in self._prepared:
            self._parse(self._parser(transcript), {transcript: self._bodies(transcript)})
        parsed, tiers = self._prepared.pop(transcript), self._tiers
        for utterance, tree in parsed:
            if self._score is not None and tree.heads:
                self._compare(self._score, transcript, utterance, tree)
            if tree.heads:
                body = wrap_gra(tree_items(tree))
                utterance.put_gra(body, tiers.output, tiers.source, tiers.gold)
            else:
                utterance.remove_tier(tiers.output)
        if parsed and not any(tree.heads for _, tree in parsed):
            cause = f"there is no {tiers.source} to parse."
            self._report(Problem(cause, transcript.path, remedy="Run mor first."))
        elif is_undecided(utterance.body(tiers.source) or "" for utterance, _ in parsed[:_SAMPLE]):
            cause = f"many words on {tiers.source} still have several readings, and parse badly."
            self._report(Problem(cause, transcript.path, remedy="Run post first."))

    def score(self) -> Score:
        if self._score is None or not self._score.tokens:
            raise ClanmorError(
                f"Nothing was scored: no {self._tiers.source} lines up with a {self._tiers.gold}.",
                remedy="Run mor first, or name the tiers with -p and -G, as in -ptrn.",
            )
        return self._score

    def _parse(self, parser: Megrasp, files: dict[Transcript, dict[Utterance, str]]) -> None:
        bodies = [body for own in files.values() for body in own.values()]
        trees = iter(parser.parse_tiers(bodies, keep_zeros=self._tiers.keeps_zeros))
        for transcript, own in files.items():
            self._prepared[transcript] = [(utterance, next(trees)) for utterance in own]

    def _parser(self, transcript: Transcript) -> Megrasp:
        return self._load(self._models.path_for(transcript))

    def _bodies(self, transcript: Transcript) -> dict[Utterance, str]:
        source = self._tiers.source
        bodies = {u: u.body(source) or "" for u in self._models.selection.utterances(transcript)}
        for utterance, body in bodies.items():
            if len(body) > limits.UTTERANCE_WORDS:
                refuse_long_tier(body.split(), source, transcript, utterance)
        return bodies

    def _compare(
        self, score: Score, transcript: Transcript, utterance: Utterance, tree: Tree
    ) -> None:
        try:
            if gold := self._tiers.gold_tree(utterance, self._tiers.tokens(utterance)):
                score.add(tree, gold)
        except TranscriptError as error:
            self._report(error.at(transcript.path, utterance.line).problem)
