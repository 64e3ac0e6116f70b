"""`megrasp` and `megrasp -e`: write %gra, and score it against the gold tier."""

from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from functools import cache

from clanmor.chat.gra import tree_items
from clanmor.chat.transcript import Transcript
from clanmor.chat.utterance import Utterance
from clanmor.chat.wrap import wrap_gra
from clanmor.cli.clan import common_flags
from clanmor.cli.clan.files import rewrite_files
from clanmor.cli.clan.flags import Arguments
from clanmor.cli.console import notice
from clanmor.errors import ClanmorError, Problem, TranscriptError
from clanmor.grammar.catalog import find_model
from clanmor.parser.megrasp.parser import Megrasp, load_megrasp
from clanmor.stages import Tree
from clanmor.storage import limits
from clanmor.training.megrasp.gold import Score, TierNames

_SAMPLE = 20
# POST itself leaves a `^` now and then.
_UNDECIDED_SHARE = 0.2


class Parsing:
    def __init__(
        self, arguments: Arguments, tiers: TierNames, model: str, beam: int, *, scoring: bool
    ) -> None:
        self._arguments, self._tiers, self._model = arguments, tiers, model
        self._selection = common_flags.selection(arguments)
        self._score = Score() if scoring else None
        self._load = cache(lambda path: load_megrasp(path, beam))
        self._prepared: dict[Transcript, list[tuple[Utterance, Tree]]] = {}

    def run(self) -> int:
        destination = common_flags.destination(self._arguments, "mgrasp")
        status = rewrite_files(self._arguments, destination, self._rewrite, prepare=self._prepare)
        if self._score is None:
            return status
        if not self._score.tokens:
            raise ClanmorError(
                f"Nothing was scored: no {self._tiers.source} lines up with a {self._tiers.gold}.",
                remedy="Run mor first, or name the tiers with -p and -G, as in -ptrn.",
            )
        notice(self._score)
        return status

    def _prepare(self, transcripts: list[Transcript]) -> None:
        """Parse many files together, which is far quicker than one by one."""
        by_parser: defaultdict[Megrasp, dict[Transcript, dict[Utterance, str]]] = defaultdict(dict)
        for transcript in transcripts:
            # The error comes up again, and is reported, when that file's turn comes.
            with suppress(ClanmorError):
                by_parser[self._parser(transcript)][transcript] = self._bodies(transcript)
        for parser, files in by_parser.items():
            self._parse(parser, files)

    def _parse(self, parser: Megrasp, files: dict[Transcript, dict[Utterance, str]]) -> None:
        bodies = [body for own in files.values() for body in own.values()]
        trees = iter(parser.parse_tiers(bodies, keep_zeros=self._tiers.keeps_zeros))
        for transcript, own in files.items():
            self._prepared[transcript] = [(utterance, next(trees)) for utterance in own]

    def _parser(self, transcript: Transcript) -> Megrasp:
        grammar = common_flags.grammar_name(self._arguments)
        return self._load(find_model(self._model, grammar, self._selection.language(transcript)))

    def _bodies(self, transcript: Transcript) -> dict[Utterance, str]:
        source = self._tiers.source
        bodies = {u: u.body(source) or "" for u in self._selection.utterances(transcript)}
        for utterance, body in bodies.items():
            if len(body) > limits.UTTERANCE_WORDS and _is_too_long(body):
                cause = f"{source} is over the limit of {limits.UTTERANCE_WORDS:,} words."
                remedy = "Split the utterance into shorter ones."
                raise TranscriptError(cause, transcript.path, utterance.line, remedy)
        return bodies

    def _rewrite(self, transcript: Transcript) -> None:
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
            notice(f"{transcript.path}: there is no {tiers.source} to parse. Run mor first.")
        elif is_undecided(utterance.body(tiers.source) or "" for utterance, _ in parsed[:_SAMPLE]):
            cause = f"many words on {tiers.source} still have several readings, and parse badly."
            notice(Problem(cause, transcript.path, remedy="Run post first."))

    def _compare(
        self, score: Score, transcript: Transcript, utterance: Utterance, tree: Tree
    ) -> None:
        try:
            if gold := self._tiers.gold_tree(utterance, self._tiers.tokens(utterance)):
                score.add(tree, gold)
        except TranscriptError as error:
            notice(error.at(transcript.path, utterance.line))


def is_undecided(bodies: Iterable[str]) -> bool:
    """Whether these tiers look as "mor +d" leaves them."""
    undecided = ["^" in body for body in bodies if body]
    return sum(undecided) > max(1, _UNDECIDED_SHARE * len(undecided))


def _is_too_long(body: str) -> bool:
    """The terminator, and a few clitics a word, come on top of the limit."""
    items = len(body.split())
    tokens = items + body.count("~") + body.count("$")
    return items > limits.UTTERANCE_WORDS + 1 or tokens > 4 * limits.UTTERANCE_WORDS
