"""`clanmor grammar test`: all that is wrong or doubtful in a grammar folder."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from clanmor.chat import mainline
from clanmor.chat.item import is_unknown
from clanmor.chat.transcript import read
from clanmor.errors import ClanmorError, Problem, UsageError, counted
from clanmor.grammar.catalog import bundled_folder, is_bundled
from clanmor.grammar.folder import TAGGER_FILES, GrammarFolder
from clanmor.mor.analyzer import Analyzer
from clanmor.mor.tools.clan_limits import beyond_clans_limits
from clanmor.mor.tools.reachability import unreachable_rules
from clanmor.mor.tools.word_lists import (
    EXPECTED_READINGS,
    Recording,
    differences,
    read_cases,
    record_cases,
)
from clanmor.storage.files import read_bytes
from clanmor.tagger.post.clitic_groups import garbled_words, names_in_group
from clanmor.tagger.post.database import load_database

_WORDS_NAMED = 8


@dataclass
class Checkup:
    errors: list[Problem]
    """Why rules or models cannot be loaded."""
    rules_load: bool = False
    """If MOR's do not, nothing else has been checked."""
    warnings: list[Problem] = field(default_factory=list)
    unreachable: list[Problem] = field(default_factory=list)
    for_clan: list[Problem] = field(default_factory=list)
    """What works here, but not for a colleague who uses CLAN."""
    differences: list[Problem] = field(default_factory=list)
    words: int | None = None
    """How many words.tsv lists; None if it was not tried."""

    @property
    def problems(self) -> list[Problem]:
        return [*self.warnings, *self.unreachable, *self.for_clan, *self.differences, *self.errors]

    @property
    def passes(self) -> bool:
        return not (self.errors or self.differences)

    def summary(self) -> str:
        parts = []
        if self.rules_load:
            parts.append(counted(len(self.warnings), "warning"))
            parts.append(counted(len(self.unreachable), "unreachable rule"))
        if self.for_clan:
            parts.append(f"{counted(len(self.for_clan), 'problem')} for CLAN")
        if self.words is not None:
            different = counted(len(self.differences), "difference")
            parts.append(f"{different} in {counted(self.words, 'word')}")
        if self.errors:
            parts.append(counted(len({error.path for error in self.errors}), "damaged file"))
        return ", ".join(parts)


def check_grammar(folder: GrammarFolder) -> Checkup:
    checkup = Checkup(folder.load_errors())
    try:
        analyzer = folder.analyzer
    except ClanmorError:
        return checkup
    checkup.rules_load = True
    if path := folder.file(EXPECTED_READINGS):
        cases = read_cases(path)
        checkup.words, checkup.differences = len(cases), differences(analyzer, cases, path)
    checkup.warnings = list(analyzer.warnings)
    for stage in (lambda: folder.prepost, lambda: folder.postmortem):
        with suppress(ClanmorError):
            checkup.warnings += rules.warnings if (rules := stage()) else ()
    checkup.warnings += _left_from_starter(folder)
    checkup.unreachable = unreachable_rules(analyzer)
    checkup.for_clan = beyond_clans_limits(analyzer)
    database = folder.file(TAGGER_FILES[1])
    if database and all(error.path != database for error in checkup.errors):
        checkup.for_clan += _garbling(analyzer, database)
    return checkup


def record_readings(folder: GrammarFolder, new_words: Sequence[str]) -> tuple[Path, Recording]:
    if is_bundled(folder.path):
        name = folder.path.name
        raise UsageError(
            f'"{name}" is bundled with clanmor, and an upgrade would undo any change to it.',
            remedy=f"Make your own copy with: clanmor grammar new my-{name} --from {name}",
        )
    path = folder.file(EXPECTED_READINGS) or folder.path / EXPECTED_READINGS
    return path, record_cases(folder.analyzer, path, new_words)


def _left_from_starter(folder: GrammarFolder) -> Iterator[Problem]:
    """The transcripts that `grammar new` copied, once their words have left the lexicon."""
    starter = bundled_folder() / "min"
    for original in sorted(starter.glob("*.cha")):
        copy = folder.file(original.name)
        if copy and read_bytes(copy) == read_bytes(original):
            spoken = {word for each in read(copy).utterances for word in mainline.words(each.main)}
            if sum(is_unknown(folder.lexicon[word] or "") for word in spoken) > len(spoken) / 2:
                cause = "This is still the English example, whose words this grammar does not know."
                yield Problem(cause, copy, remedy="Replace it with your own, or delete it.")


def _garbling(analyzer: Analyzer, database: Path) -> list[Problem]:
    words = garbled_words(analyzer, load_database(database).features)
    if not words:
        return []
    word, reading = next(iter(words.items()))
    named = ", ".join(list(words)[:_WORDS_NAMED]) + ", ..." * (len(words) > _WORDS_NAMED)
    hosts = sorted({names_in_group(each)[0] for each in words.values()})
    cause = (
        f"CLAN's POST garbles {counted(len(words), 'word')} with clitics ({named}), because all "
        f"their stems and affixes are features of this database, as in {reading} for {word}."
    )
    remedy = f"Run posttrain again with a tags.cut that leaves out: {' '.join(hosts)}"
    return [Problem(cause, database, remedy=remedy)]
