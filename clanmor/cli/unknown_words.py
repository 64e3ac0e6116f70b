"""Unknown words on the screen, and `mor +xl`, `+xb` and `+xc`, which only list them."""

from collections import Counter
from pathlib import Path

from clanmor.cli.console import notice, typed
from clanmor.cli.reading import Inputs
from clanmor.errors import counted
from clanmor.pipeline.unknown.listing import Searched, update_report
from clanmor.pipeline.unknown.search import UnknownWordSearch
from clanmor.pipeline.unknown.tally import UnknownWords
from clanmor.storage.paths import STANDARD_INPUT

_SHOWN_AFTER_TAGGING = 10
_SHOWN_WHEN_ASKED_FOR = 40
_PLACES_SHOWN = 10


def explain_unknown_words(unknown: UnknownWords) -> None:
    if unknown.counts:
        _show_commonest(unknown, _SHOWN_AFTER_TAGGING)
        for cause in unknown.causes():
            notice(cause)


def list_unknown_words(inputs: Inputs, search: UnknownWordSearch, folder: Path | None) -> int:
    searched = 0
    for _, transcript in inputs.transcripts("Looking up"):
        with inputs.guard():
            search.add(transcript)
            searched += 1
        inputs.say(*search.warnings)
        search.warnings.clear()
    if searched:
        path, relative = inputs.sources[0]
        first = (folder or Path()) / relative if folder or path == STANDARD_INPUT else path
        warn_of_other_languages(search.passed_over, search.no_grammar, "look up")
        unknown = search.unknown.counts.total()
        if unknown:
            _show_commonest(search.unknown, _SHOWN_WHEN_ASKED_FOR, search.by_line)
        report = None
        if not search.settings.dry_run:
            sources = [source.path for source in inputs.sources]
            scope = Searched(sources, search.grammars(), inputs.encoding, search.proper_nouns)
            report = write_report(search.unknown, first, scope)
        if unknown:
            where = f": see {report}" if report else "."
            notice(f"{counted(search.words, 'word')}, {unknown:,} unknown{where}")
        else:
            notice("All words were found in the lexicon.")
    return int(bool(inputs.failures))


def write_report(unknown: UnknownWords, beside: Path, searched: Searched) -> Path | None:
    written, edited, removed, left = update_report(unknown, beside, searched)
    for path in edited if written else ():
        notice(f"{path} has been edited, so it is left as it is. The new list is {written}.")
    for path in removed:
        notice(f"Removed {path}: none of its words is unknown any more.")
    for path in left:
        notice(f"{path} is left from an earlier run.")
    return written


def _show_commonest(unknown: UnknownWords, most: int, with_places: bool = False) -> None:
    others = len(unknown.counts) - most
    notice("The commonest unknown words:" if others > 0 else "Unknown words:")
    for word, times, spellings, marker in unknown.commonest(most):
        hint = f": did you mean {' or '.join(spellings)}?" if spellings else ""
        if marker:
            hint = f": the grammar's sf.cut has no marker {marker}. Correct it, or add it there."
        notice(f"{times:>8,}  {word}{hint}")
        places = list(dict.fromkeys(unknown.details[word])) if with_places else []
        for place in places[:_PLACES_SHOWN]:
            notice(f"{'':12}{place}")
        if len(places) > _PLACES_SHOWN:
            notice(f"{'':12}and {counted(len(places) - _PLACES_SHOWN, 'more line')}")
    if others > 0:
        notice(f"{'':8}  and {others:,} more")


def warn_of_other_languages(passed_over: Counter[str], no_grammar: Counter[str], verb: str) -> None:
    if passed_over:
        notice(
            f"Passed over {_by_precode(passed_over)}. "
            f"To {verb} each language with its own grammar, add --all-languages."
        )
    for language, number in sorted(no_grammar.items()):
        notice(
            f'Passed over {counted(number, "utterance")} in "{language}", which has no grammar. '
            f"Add one with: clanmor grammar add FOLDER_ZIP_OR_URL --name {typed(language)}"
        )


def _by_precode(utterances: Counter[str]) -> str:
    parts = [f"{counted(n, 'utterance')} marked [- {code}]" for code, n in utterances.most_common()]
    return ", ".join(parts)
