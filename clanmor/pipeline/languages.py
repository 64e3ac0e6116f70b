"""Which grammar each utterance of a transcript goes to."""

from collections import Counter
from dataclasses import replace
from operator import attrgetter
from pathlib import Path
from typing import NamedTuple

from clanmor.chat.selection import Selection, has_precodes, precode
from clanmor.chat.transcript import Transcript
from clanmor.chat.utterance import Utterance
from clanmor.errors import GrammarError
from clanmor.grammar.catalog import DEFAULT_LANGUAGE, find_grammar, language_grammar, named_grammar

_LINE = attrgetter("line")


class Routes(NamedTuple):
    groups: dict[Path, list[Utterance]]
    passed_over: Counter[str]
    """The precodes of utterances that no flag selected or excluded."""
    no_grammar: Counter[str]
    """The languages of selected utterances that cannot be tagged."""


class Router:
    """A named grammar takes all that is selected; with `all_languages`, the file's own language.

    Any other utterance goes to the grammar of its precode or, lacking one, of the file's language.
    """

    def __init__(self, grammar: str | None, selection: Selection, all_languages: bool) -> None:
        self._named = named_grammar(grammar)
        self._selection = selection
        self._all_languages = all_languages
        self._asked_for = {code.lower() for code in selection.languages}
        self._paths: dict[str | None, Path | GrammarError] = {}

    def routes(self, transcript: Transcript) -> Routes:
        own = next(iter(transcript.languages), DEFAULT_LANGUAGE)
        chosen, marked = self._selected(transcript)
        routes = Routes({}, Counter(precode(u.main) or own for u in marked), Counter())
        by_language = _grouped(chosen, own) or {self._selection.language(transcript) or own: []}
        for language, utterances in by_language.items():
            takes_named = self._named and (language == own or not self._all_languages)
            path = self._path(None if takes_named else language)
            if isinstance(path, Path):
                routes.groups.setdefault(path, []).extend(utterances)
            elif language in self._asked_for or (language == own and not self._all_languages):
                raise path.at(transcript.path)
            else:
                routes.no_grammar[language] += len(utterances)
        if not routes.groups and isinstance(error := self._paths.get(own), GrammarError):
            raise error.at(transcript.path)
        if len(by_language) > len(routes.groups):
            for utterances in routes.groups.values():
                utterances.sort(key=_LINE)
        return routes

    def _selected(self, transcript: Transcript) -> tuple[list[Utterance], list[Utterance]]:
        """The utterances to tag, and those that are left out only for having a precode."""
        selection = self._selection
        chosen = selection.utterances(transcript)
        has_flag = selection.languages or selection.not_languages
        if has_flag or len(chosen) == len(transcript.utterances):
            return chosen, []
        marked = replace(selection, languages=("*",)).utterances(transcript)
        return (sorted(chosen + marked, key=_LINE), []) if self._all_languages else (chosen, marked)

    def _path(self, language: str | None) -> Path | GrammarError:
        """None stands for the named grammar."""
        if language not in self._paths:
            try:
                found = language_grammar(language) if language else find_grammar(self._named or "")
                self._paths[language] = found
            except GrammarError as error:
                if language is None:
                    raise
                self._paths[language] = error
        return self._paths[language]


def _grouped(utterances: list[Utterance], own: str) -> dict[str, list[Utterance]]:
    if not has_precodes(utterances):
        return {own: utterances} if utterances else {}
    groups: dict[str, list[Utterance]] = {}
    for utterance in utterances:
        groups.setdefault(precode(utterance.main) or own, []).append(utterance)
    return groups
