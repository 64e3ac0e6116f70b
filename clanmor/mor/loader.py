"""Loading a grammar folder into an Analyzer."""

from itertools import chain
from os import PathLike
from pathlib import Path

from clanmor.mor.analyzer import Analyzer
from clanmor.mor.output import ReadingWriter
from clanmor.mor.rules.compiled import compiled_lexicon
from clanmor.mor.rules.crule_reader import read_crules
from clanmor.mor.rules.refusal import ErrorLog
from clanmor.mor.rules.source import SAVE_AS_UTF8, find_files, misnamed_files
from clanmor.mor.special_forms import SpecialForms, read_special_forms


def load_analyzer(
    folder: str | PathLike[str],
    *,
    lexicon_folder: Path | None = None,
    extra_lexicon: str | PathLike[str] | None = None,
    pinyin: bool = False,
) -> Analyzer:
    """Load a grammar, or raise a GrammarError that lists all its errors.

    `lexicon_folder` takes the place of lex/, and `extra_lexicon` is one more file, read last. With
    `pinyin`, quoted stems serve as surfaces. The slow part, the lexicon with its allomorphs, comes
    from the cache if it can.
    """
    files = find_files(Path(folder), Path(extra_lexicon) if extra_lexicon else None, lexicon_folder)
    errors = ErrorLog()
    trie, origins, variables, warnings, without_scat = compiled_lexicon(files, pinyin, errors)
    crules = read_crules(files.crules, variables, warnings, errors)
    warnings += (*chain(*variables.unused.values()), *misnamed_files(Path(folder)))
    with errors.catching():
        special_forms = SpecialForms(read_special_forms(files.special_forms, warnings))
    with errors.catching():
        writer = ReadingWriter(files.output, files.exclusions, warnings)
    faulty = {problem.path for problem in errors.problems}
    # A wrong encoding may well be the cause of a file's errors.
    errors.problems += [w for w in warnings if w.remedy == SAVE_AS_UTF8 and w.path in faulty]
    errors.raise_if_any()
    analyzer = Analyzer(files, pinyin, trie, origins, crules, special_forms, writer, warnings)
    is_asked_for = analyzer.automaton.asks_for
    warnings += [warning for made, warning in without_scat if not any(map(is_asked_for, made))]
    return analyzer
