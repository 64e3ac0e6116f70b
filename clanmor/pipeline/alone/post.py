"""POST alone: choose among the readings on %mor, and write the tiers of the chosen style."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

from clanmor.chat.mainline import words
from clanmor.chat.transcript import Transcript, read
from clanmor.chat.utterance import Utterance
from clanmor.errors import Problem, TranscriptError, UsageError
from clanmor.grammar.catalog import find_grammar, named_grammar
from clanmor.pipeline.alone.models import ModelSearch
from clanmor.pipeline.destination import Destination
from clanmor.stages import Sentence, Words
from clanmor.storage.paths import Source
from clanmor.tagger.post.database import load_database
from clanmor.tagger.post.styles import Style, pos_errors, write_tiers
from clanmor.tagger.post.tagger import ClassicTagger, PostOptions, affixes_beside
from clanmor.tagger.post.tagset import brill_sees_words


class PostAlone:
    def __init__(
        self,
        models: ModelSearch,
        style: Style,
        options: PostOptions,
        report: Callable[[Problem], None],
        *,
        uses_posttags: bool,
    ) -> None:
        self._models, self._style, self._options, self._report = models, style, options, report
        self._uses_posttags = uses_posttags
        self._tagger = cache(self._load)
        self.errors: list[str] = []
        """The lines of the report on where %pos differs from %trn."""

    def rewrite(self, transcript: Transcript) -> None:
        tagger, tier = self._tagger(self._models.path_for(transcript)), self._style.tier
        selected = self._models.selection.utterances(transcript)
        found = [(utterance, items) for utterance in selected if (items := utterance.items(tier))]
        if selected and not found:
            cause = f"no selected utterance has a {tier} tier."
            self._report(Problem(cause, transcript.path, remedy='Run "mor +d" on it first.'))
        batch = [Sentence(_words(u) if tagger.has_brill_rules else (), items) for u, items in found]
        compared = write_tiers(tagger, [utterance for utterance, _ in found], batch, self._style)
        self.errors += pos_errors(str(transcript.path), compared, tier)

    def _load(self, path: Path) -> ClassicTagger:
        options = self._options
        if self._uses_posttags:
            affixes = affixes_beside(path)
            if affixes is None and (grammar := named_grammar(self._models.grammar)):
                affixes = affixes_beside(find_grammar(grammar) / "post.db")
            options = replace(options, only_affixes=affixes)
        return ClassicTagger(load_database(path), options)


def _words(utterance: Utterance) -> Words:
    """Brill rules make do with stems when the main line is of no use."""
    try:
        return words(utterance.main) if brill_sees_words(utterance.main) else ()
    except TranscriptError:
        return ()


@dataclass(frozen=True)
class NamedFile(Destination):
    """POST's +f names the whole file, where other programs' names an extension."""

    path: Path = Path()
    encoding: str | None = None

    def target(self, source: Source) -> Path | None:
        """It may replace an earlier result for the same transcript, but no other transcript."""
        is_transcript = self.path.suffix.lower() == ".cha" and self.path.is_file()
        if is_transcript and self._main_lines(self.path) not in ([], self._main_lines(source.path)):
            remedy = "Choose another name."
            raise UsageError("this file would be overwritten.", self.path, remedy=remedy)
        return self.path

    def _main_lines(self, path: Path) -> list[str]:
        return [utterance.main for utterance in read(path, self.encoding).utterances]
