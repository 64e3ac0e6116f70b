"""Loading a grammar folder into an Analyzer."""

from os import PathLike
from pathlib import Path

from clanmor.mor.analyzer import Analyzer
from clanmor.mor.output import ReadingWriter
from clanmor.mor.rules.compiled import compiled_lexicon
from clanmor.mor.rules.crules import read_crules
from clanmor.mor.rules.source import find_files, misnamed_files
from clanmor.mor.special_forms import SpecialForms, read_special_forms


def load_analyzer(
    folder: str | PathLike[str],
    *,
    lexicon_folder: Path | None = None,
    extra_lexicon: str | PathLike[str] | None = None,
    pinyin: bool = False,
) -> Analyzer:
    """Load a grammar, or raise GrammarError.

    `extra_lexicon` is one more lexicon file, read last. With `pinyin`, quoted stems serve as
    surfaces. The slow part, the lexicon with its allomorphs, comes from the cache if it can.
    """
    files = find_files(Path(folder), Path(extra_lexicon) if extra_lexicon else None, lexicon_folder)
    trie, origins, variables, warnings = compiled_lexicon(files, pinyin)
    crules = read_crules(files.crules, variables, warnings)
    warnings += (*variables.unused.values(), *misnamed_files(Path(folder)))
    special_forms = SpecialForms(read_special_forms(files.special_forms, warnings))
    writer = ReadingWriter(files.output, files.exclusions, warnings)
    return Analyzer(files, pinyin, trie, origins, crules, special_forms, writer, warnings)
