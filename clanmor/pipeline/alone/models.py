"""Where a program that is run alone finds its model."""

from pathlib import Path
from typing import NamedTuple

from clanmor.chat.selection import Selection
from clanmor.chat.transcript import Transcript
from clanmor.grammar.catalog import find_model


class ModelSearch(NamedTuple):
    name: str
    grammar: str | None
    selection: Selection

    def path_for(self, transcript: Transcript) -> Path:
        """In the working folder, else in the grammar, which may go by the transcript's language."""
        return find_model(self.name, self.grammar, self.selection.language(transcript))
