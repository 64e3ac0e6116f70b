"""What holds for a whole run: the cautions to pass on, and a paragraph on its method."""

from collections import Counter
from collections.abc import Iterable, Iterator

from clanmor.errors import counted
from clanmor.measures.measurer import MeasuredFile
from clanmor.measures.morphemes import Count
from clanmor.measures.notes import Caution
from clanmor.measures.request import Measuring
from clanmor.measures.tiers import IN_MEMORY
from clanmor.measures.turns import LeftOut
from clanmor.version import VERSION

COUNT_MEANINGS = {
    Count.CLASSIC: "as CLAN counted up to 2024",
    Count.CAPPED: "as CLAN has counted since 2025, at most two a word",
    Count.BROWN: "with compounds, diminutives and forms like gonna as one",
}
_COUNT_RULES = {
    Count.CLASSIC: "one morpheme for each stem, part of a compound, clitic, prefix and suffix, "
    "and none for irregular inflection",
    Count.CAPPED: "two morphemes for a plural, possessive, regular past, present participle or "
    "one of certain contractions, and one for any other word",
    Count.BROWN: "otherwise one morpheme for each stem, clitic, prefix and suffix, and none for "
    "irregular inflection",
}


class CautionTally:
    def __init__(self) -> None:
        self._files: Counter[Caution] = Counter()
        self._first: dict[Caution, str] = {}

    def add(self, file: str, cautions: Iterable[Caution]) -> None:
        for caution in set(cautions):
            self._files[caution] += 1
            self._first.setdefault(caution, file)

    def lines(self) -> Iterator[str]:
        """Each caution once, with the first file that needs it."""
        for caution in filter(self._files.__contains__, Caution):
            others = self._files[caution] - 1
            yield f"{self._first[caution]}{f' and {others:,} more' if others else ''}: {caution}"


class RunSummary:
    """It holds no rows, so its size does not depend on the number of files."""

    def __init__(self, settings: Measuring) -> None:
        self.settings = settings
        self.files = self.samples = 0
        self.matched_speakers: set[str] = set()
        self._matched_tasks: set[str] = set()
        self._cautions = CautionTally()
        self._origins: Counter[tuple[str, str, str]] = Counter()
        self._totals: Counter[str] = Counter()

    def add(self, file: MeasuredFile) -> None:
        self.files += 1
        self.samples += len(file.samples)
        self.matched_speakers |= file.matched_speakers
        self._matched_tasks |= file.matched_tasks
        self._cautions.add(file.name, (c for sample in file.samples for c in sample.cautions))
        rows = [sample.cells for sample in file.samples]
        self._origins.update({(f"{r['tiers']}", f"{r['scheme']}", f"{r['grammar']}") for r in rows})
        for row in rows:
            for column, value in row.items():
                if column.startswith(("utterances", "left_out")) and isinstance(value, int):
                    self._totals[column] += value

    def cautions(self) -> Iterator[str]:
        yield from self._cautions.lines()
        yield from self.absent_speakers() if self.files else ()
        if len({scheme for _, scheme, _ in self._origins}) > 1:
            yield (
                "Some samples were counted on classic tiers and some on UD tiers, which differ "
                'even under the capped count. The column "scheme" tells them apart.'
            )
        for task in self.settings.sampling.tasks if self.files else ():
            if task not in self._matched_tasks:
                yield f'No @G or @Bg header names the task "{task}". List them with: --per task'
        if self.settings.tagging.grammar and self.samples and not self._tagged_in_memory():
            yield "The grammar was not used, as every file has tiers of its own."

    def absent_speakers(self) -> Iterator[str]:
        for pattern in self.settings.sampling.selection.speakers:
            if pattern not in self.matched_speakers:
                kind = "has the role" if pattern.startswith("#") else "has the code"
                yield f'No speaker {kind} "{pattern.strip("#:")}". See @Participants and @ID.'

    def method(self) -> str:
        count = self.settings.counting.count
        sentences = [
            f"Measures were computed with clanmor {VERSION} from "
            f"{counted(self.files, 'CHAT transcript')}.",
            *self._on_tiers(),
            *self._on_selection(),
            f"MLU is by the {count.value.replace('brown', 'Brown')} count "
            f"({COUNT_MEANINGS[count]}): {_COUNT_RULES[count]}.",
            "Retracings, fillers, fragments and omitted words were not counted, and an utterance "
            "that was broken off and resumed counted once.",
            self._on_exclusions(),
            "Intervals are 95% t-intervals over utterances. Types, tokens, TTR, NDW (first 100 "
            f"tokens), MATTR (window of {self.settings.window}) and D were computed on the stems "
            "of words and clitics, D from the exact expected TTR at 35 to 50 tokens. These, verbs "
            "per utterance and Brown's morphemes (occurrences, not percentages of obligatory "
            "contexts) include the intelligible words of partly unintelligible utterances, and "
            "exclude utterances with www or [+ exc].",
        ]
        return " ".join(sentences)

    def _tagged_in_memory(self) -> bool:
        return any(tiers == IN_MEMORY for tiers, _, _ in self._origins)

    def _on_tiers(self) -> Iterator[str]:
        tagging = self.settings.tagging
        for (tiers, scheme, grammar), files in self._origins.most_common():
            which = "Morphology" if files == self.files else f"In {files:,} of them, morphology"
            if tiers != IN_MEMORY:
                notation = "Universal Dependencies" if scheme == "ud" else "classic MOR"
                yield f"{which} was taken from the existing {tiers} tiers ({notation} notation)."
                continue
            options = {
                "--best": tagging.options.best,
                "--fold-capitals": tagging.intake.fold_capitals,
            }
            used = "".join(f" {option}" for option, is_on in options.items() if is_on)
            yield (
                f'{which} was tagged automatically with the grammar "{grammar}"'
                f"{f' (options{used})' if used else ''}, without manual correction."
            )

    def _on_selection(self) -> Iterator[str]:
        sampling = self.settings.sampling
        chosen = sampling.selection
        kinds = {
            "of the speakers": [code.strip("#:") for code in chosen.speakers],
            "in the tasks": sampling.tasks,
            "in the languages": chosen.languages,
            "marked": [f"[+ {code}]" for code in chosen.postcodes],
            "not marked": [f"[+ {code}]" for code in chosen.not_postcodes],
        }
        if parts := [f"{kind} {_listed(names, 'or')}" for kind, names in kinds.items() if names]:
            yield f"Only utterances {_listed(parts, 'and')} were selected."

    def _on_exclusions(self) -> str:
        numbers = {reason: self._totals[f"left_out_{reason.name.lower()}"] for reason in LeftOut}
        reasons = "; ".join(f"{reason.value}: {n:,}" for reason, n in numbers.items() if n)
        left_out = counted(self._totals["left_out"], "turn")
        return (
            "Utterances with xxx, yyy, www or [+ mlue], or without analysed words, are left out of "
            f"MLU. It rests on {counted(self._totals['utterances'], 'utterance')} in all, and "
            f"leaves out {f'{left_out} ({reasons})' if reasons else 'none'}."
        )


def _listed(names: Iterable[str], conjunction: str) -> str:
    *others, last = names
    return f"{', '.join(others)} {conjunction} {last}" if others else last
