"""The utterances that a CLAN command line selects, for programs that only read transcripts."""

from collections.abc import Iterator

from clanmor.chat.selection import Selection
from clanmor.chat.utterance import Utterance
from clanmor.cli.clan import common_flags
from clanmor.cli.clan.flags import Arguments
from clanmor.cli.clan.rewrite import warn_of_absent_speakers
from clanmor.cli.reading import Inputs
from clanmor.storage.paths import Source


class SelectedInputs(Inputs):
    def __init__(self, arguments: Arguments) -> None:
        super().__init__([], common_flags.encoding(arguments))
        self.sources, missing = common_flags.sources(arguments)
        for problem in missing:
            self.fail(problem)

    def utterances(
        self, selection: Selection, activity: str, quiet: bool = False
    ) -> Iterator[tuple[Source, list[Utterance]]]:
        matched: list[set[str]] = []
        for source, transcript in self.transcripts(activity, quiet):
            matched.append(selection.matched_speakers(transcript))
            yield source, selection.utterances(transcript)
        if matched:
            warn_of_absent_speakers(selection, set().union(*matched))
