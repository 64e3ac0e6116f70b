"""How a word was analysed or, if it is unknown, how far it got and what stopped it."""

from pathlib import Path
from typing import NamedTuple

from clanmor.mor.analyzer import Analyzer
from clanmor.mor.rules.origins import Origin
from clanmor.mor.rules.source import Statement
from clanmor.mor.search import Result
from clanmor.mor.tools.nearest_miss import nearest_misses
from clanmor.mor.tools.spelling import suggest
from clanmor.mor.tools.trace import Attachment, DeadEnd, Trace

_MOST_OBSTACLES = 3


class RuleUse(NamedTuple):
    """A rule, and the line of the clause or condition in question."""

    name: str
    path: Path
    line: int

    def __str__(self) -> str:
        return f"{self.name} ({_place(self.path, self.line)})"


class Morpheme(NamedTuple):
    surface: str
    stem: str
    category: str
    origin: Origin | None
    """None for a proper noun or special form, which needs no entry."""
    rule: RuleUse

    def __str__(self) -> str:
        source = "a name or special form"
        if self.origin:
            entry_path, entry_line, rule, rule_path, rule_line = self.origin
            arule = RuleUse(rule, rule_path, rule_line)
            source = f"entry {_place(entry_path, entry_line)}, a-rule {arule}"
        return f"{self.surface} {self.category}: {source}, c-rule {self.rule}"


class Derivation(NamedTuple):
    reading: str
    morphemes: tuple[Morpheme, ...]
    end_rule: RuleUse

    def __str__(self) -> str:
        lines = [self.reading, *map(str, self.morphemes), f"ended by {self.end_rule}"]
        return "\n    ".join(lines)


class Obstacle(NamedTuple):
    morphemes: tuple[Morpheme, ...]
    """Those that the rules accepted."""
    rest: str
    cause: str
    rule: RuleUse | None

    def __str__(self) -> str:
        if not self.morphemes:
            return self.cause
        accepted = " + ".join(morpheme.surface for morpheme in self.morphemes)
        left = f', with "{self.rest}" left' if self.rest else ""
        return f"Got as far as {accepted}{left}.\n    {self.cause}"


class Explanation(NamedTuple):
    """Its `str` is the text that the shell's `:why` prints."""

    word: str
    item: str | None
    derivations: tuple[Derivation, ...]
    obstacles: tuple[Obstacle, ...]
    suggestions: tuple[str, ...] = ()

    def __str__(self) -> str:
        lines = [f"{self.word}: {self.item or 'no item'}"]
        lines += map(str, self.derivations + self.obstacles)
        if self.suggestions:
            lines.append(f"Did you mean {' or '.join(self.suggestions)}?")
        return "\n  ".join(lines)


def explain(analyzer: Analyzer, word: str) -> Explanation:
    trace = Trace(analyzer)
    outcome = analyzer.special_forms.look_up(word, trace.search)
    if outcome is None:
        return Explanation(word, None, (), (_deletion(analyzer, word),))
    token, results = outcome
    derivations, obstacles = [], []
    for result in results:
        if result not in trace.paths:
            continue
        derivation = _derivation(analyzer, trace, result)
        if line := analyzer.writer.exclusion(token, derivation.reading):
            cause = f"{derivation.reading} is excluded by {line.path.name}:{line.line}."
            obstacles.append(Obstacle(derivation.morphemes, "", cause, _use("exclusion", line)))
        else:
            derivations.append(derivation)
    if not results:
        obstacles = _misfits(analyzer, trace) or _obstacles(analyzer, trace, token)
    if trace.is_cut_short:
        obstacles.append(Obstacle((), token, "There are too many paths to follow them all.", None))
    suggestions = () if analyzer.readings(word) else tuple(suggest(analyzer, word))
    return Explanation(word, analyzer.item(word), tuple(derivations), tuple(obstacles), suggestions)


def _place(path: Path, line: int) -> str:
    """A file and line within the grammar folder."""
    folder = f"{path.parent.name}/" if path.parent.name in ("ar", "lex") else ""
    return f"{folder}{path.name}:{line}"


def _use(name: str, source: Statement) -> RuleUse:
    return RuleUse(name, source.path, source.line)


def _morphemes(analyzer: Analyzer, links: tuple[Attachment, ...]) -> tuple[Morpheme, ...]:
    return tuple(
        Morpheme(
            surface,
            allomorph.stem,
            allomorph.category,
            analyzer.origins.of(allomorph.origin),
            _use(clause.rule.name, clause.source),
        )
        for surface, allomorph, clause in links
    )


def _derivation(analyzer: Analyzer, trace: Trace, result: Result) -> Derivation:
    links, end = trace.paths[result]
    reading = analyzer.writer.write(result)
    return Derivation(reading, _morphemes(analyzer, links), _use(end.rule.name, end.source))


def _deletion(analyzer: Analyzer, word: str) -> Obstacle:
    form = analyzer.special_forms.form_of(word)
    assert form
    cause = f"The word is deleted by {form.source.path.name}:{form.source.line}."
    return Obstacle((), word, cause, _use("special form", form.source))


def _misfits(analyzer: Analyzer, trace: Trace) -> list[Obstacle]:
    """Results that were found, but whose category a marker or tag does not allow."""
    obstacles = []
    for result in list(trace.paths)[-_MOST_OBSTACLES:]:
        reading, morphemes, end_rule = _derivation(analyzer, trace, result)
        if any(morpheme.origin is None for morpheme in morphemes):
            cause = f"{reading} ends as {result.category}, not as its marker or tag demands."
            obstacles.append(Obstacle(morphemes, "", cause, end_rule))
    return obstacles


def _obstacles(analyzer: Analyzer, trace: Trace, token: str) -> list[Obstacle]:
    """The nearest misses or, if no relaxing of conditions spells the word, the furthest paths."""
    prefixes = [prefix for prefix in trace.prefixes if prefix.token == token]
    obstacles: dict[RuleUse | None, Obstacle] = {}
    for stop in nearest_misses(analyzer, prefixes) or _furthest(trace, token):
        cause, rule = _cause(stop)
        if rule not in obstacles:
            morphemes = _morphemes(analyzer, stop.progress.links)
            obstacles[rule] = Obstacle(morphemes, token[len(stop.progress.text) :], cause, rule)
    return list(obstacles.values())[:_MOST_OBSTACLES]


def _furthest(trace: Trace, token: str) -> list[DeadEnd]:
    stops = sorted((stop for stop in trace.stops if stop.token == token), key=_rank)
    return stops[:1] + [
        stop for stop in stops[1:] if _rank(stop)[:2] == (_rank(stops[0])[0], False)
    ]


def _rank(stop: DeadEnd) -> tuple[int, bool, int, int]:
    """Furthest first; then a clause that was meant for the morpheme, and the nearest miss."""
    is_near = stop.nearest is not None and stop.nearest.is_meant_for_it
    reach = len(stop.progress.text) + (len(stop.surface) if is_near else 0)
    failures = len(stop.nearest.failed) if stop.nearest and is_near else 0
    return -reach, not is_near, failures, len(stop.progress.links) - len(stop.surface)


def _cause(stop: DeadEnd) -> tuple[str, RuleUse | None]:
    token, progress, surface, allomorph, nearest = stop
    rest = token[len(progress.text) :]
    if nearest is None:
        if rest and progress.links and not progress.package:
            clause = progress.links[-1].clause
            rule = _use(clause.rule.name, clause.source)
            return f"Rule {rule} lets nothing follow.", rule
        if rest and progress.package and allomorph is None:
            return f'No morpheme of the lexicon matches the beginning of "{rest}".', None
        return f"No rule can {'go on' if rest else 'end the word'} from here.", None
    clause, failed, missing_pair, preceded_by = nearest
    rule = _use(clause.rule.name, failed[0].source if failed else clause.source)
    need = " and ".join(map(str, failed)) or f"a pair for {missing_pair}"
    word_so_far = f'"{progress.text}" {progress.so_far.category}'
    if preceded_by:
        earlier = _use(preceded_by.rule.name, preceded_by.source)
        task = f'take "{surface}" {allomorph.category}' if allomorph else "end the word"
        return (
            f"Rule {rule} would {task}.\n    But the earlier clause {earlier} holds too and is "
            "used instead, and from there the word cannot be completed."
        ), rule
    if allomorph is None:
        if progress.links:
            last = progress.links[-1].clause
            word_so_far += f", made by {_use(last.rule.name, last.source)}"
        return f"The word cannot end as {word_so_far}.\n    Rule {rule} needs {need}.", rule
    place = f"follow {word_so_far}" if progress.links else "begin a word"
    who = f"Rule {rule}" if nearest.is_meant_for_it else f"No rule is meant for it; {rule}"
    return f'"{surface}" {allomorph.category} cannot {place}.\n    {who} needs {need}.', rule
