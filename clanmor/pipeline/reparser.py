"""Writing %gra anew for the %mor tiers that transcripts already have."""

from collections.abc import Sequence
from itertools import zip_longest

from clanmor.chat.alignment import align_utterance, line_as_tagged
from clanmor.chat.gra import chunk_count, tree_items
from clanmor.chat.transcript import Transcript
from clanmor.chat.utterance import Utterance
from clanmor.chat.wrap import wrap_gra
from clanmor.errors import TranscriptError
from clanmor.grammar.folder import UD_MAPPING
from clanmor.pipeline.chain import Chain
from clanmor.pipeline.corrections.choices import places_in, read_choices, with_chosen_arcs
from clanmor.pipeline.intake import Intake, Prepared, Report, read_lines, refuse_other_scheme
from clanmor.stages import Items, Tree
from clanmor.storage import limits


def refuse_long_tier(
    items: Sequence[str], name: str, transcript: Transcript, utterance: Utterance
) -> None:
    """The limit on a tier that is to be parsed. The terminator and a few clitics come on top."""
    most = limits.UTTERANCE_WORDS
    if len(items) > most + 1 or chunk_count(items) > 4 * most:
        cause = f"{name} is over the limit of {most:,} words."
        remedy = "Split the utterance into shorter ones."
        raise TranscriptError(cause, transcript.path, utterance.line, remedy)


class Reparser:
    """Used like an `Annotator`."""

    def __init__(self, chain: Chain, intake: Intake) -> None:
        self.chain = chain
        self.intake = intake

    def prepare(self, transcript: Transcript, selected: list[Utterance] | None = None) -> Prepared:
        if selected is None:
            selected = self.intake.selection.utterances(transcript)
        tiers: list[Items] = [utterance.items("%mor") or () for utterance in selected]
        for utterance, items in zip(selected, tiers, strict=True):
            refuse_long_tier(items, "%mor", transcript, utterance)
        if selected and not any(tiers):
            remedy = "Tag the file without --keep-mor."
            raise TranscriptError("there is no %mor to parse.", transcript.path, remedy=remedy)
        if self.chain.folder.file(UD_MAPPING):
            refuse_other_scheme(transcript, selected, self.chain.options.ud)
        lines = []
        if self.chain.options.ud or self.chain.options.best:
            texts = [
                line_as_tagged(u.main, items) for u, items in zip(selected, tiers, strict=True)
            ]
            lines = read_lines(transcript, selected, texts)
        return Prepared(transcript, selected, lines, Report(notices=list(transcript.notices)))

    def annotate(self, files: Sequence[Prepared]) -> None:
        tiers = [
            (file, utterance, utterance.items("%mor") or (), words)
            for file in files
            for utterance, words in zip_longest(file.utterances, file.lines)
        ]
        parsed = [(items, words) for _, _, items, words in tiers if items]
        trees = iter(
            self.chain.parse(
                [self.chain.parser_input(words, items) for items, words in parsed],
                [words if words and len(words) == len(items) else None for items, words in parsed],
            )
        )
        for file, utterance, items, _ in tiers:
            if items:
                tree = self._with_choices(next(trees), file, utterance, items)
                utterance.put_gra(wrap_gra(tree_items(tree)))
                file.report.words += sum("|" in item for item in items)
            else:
                utterance.remove_tier("%gra")

    def _with_choices(self, tree: Tree, file: Prepared, utterance: Utterance, items: Items) -> Tree:
        ud = self.chain.options.ud
        if record := read_choices(file, utterance, self.intake, ud):
            if pairs := align_utterance(utterance, items):
                places = places_in(record, [pair.token.text for pair in pairs])
                tree = with_chosen_arcs(tree, record, places, items, ud)
            record.write()
        return tree
