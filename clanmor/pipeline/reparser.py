"""Writing %gra anew for the %mor tiers that transcripts already have."""

from collections.abc import Sequence

from clanmor.chat.gra import chunk_count, tree_items
from clanmor.chat.transcript import Transcript
from clanmor.chat.utterance import Utterance
from clanmor.chat.wrap import wrap_gra
from clanmor.errors import TranscriptError
from clanmor.grammar.folder import UD_MAPPING
from clanmor.pipeline.chain import Chain
from clanmor.pipeline.intake import Intake, Prepared, Report, has_ud_tiers, read_lines
from clanmor.stages import Items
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

    def prepare(self, transcript: Transcript) -> Prepared:
        selected = self.intake.selection.utterances(transcript)
        tiers: list[Items] = [utterance.items("%mor") or () for utterance in selected]
        for utterance, items in zip(selected, tiers, strict=True):
            refuse_long_tier(items, "%mor", transcript, utterance)
        if selected and not any(tiers):
            remedy = "Tag the file without --keep-mor."
            raise TranscriptError("there is no %mor to parse.", transcript.path, remedy=remedy)
        has_both = self.chain.folder.file(UD_MAPPING)
        if has_both and has_ud_tiers(selected) not in (None, self.chain.options.ud):
            remedy = "Leave out --ud." if self.chain.options.ud else "Add --ud."
            raise TranscriptError(
                "its %mor is in the other scheme.", transcript.path, remedy=remedy
            )
        if self.chain.options.ud:
            lines = read_lines(transcript, self.intake)[1]
            tiers = list(map(self.chain.parser_input, lines, tiers))
        return Prepared(transcript, selected, tiers, Report(notices=list(transcript.notices)))

    def annotate(self, files: Sequence[Prepared]) -> None:
        trees = iter(self.chain.parse([items for file in files for items in file.lines if items]))
        for file in files:
            for utterance, items in zip(file.utterances, file.lines, strict=True):
                if items:
                    utterance.put_gra(wrap_gra(tree_items(next(trees))))
                    file.report.words += sum("|" in item for item in items)
                else:
                    utterance.remove_tier("%gra")
