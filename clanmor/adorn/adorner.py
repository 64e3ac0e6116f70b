"""Adorning one file after another: choosing the grammar, and keeping the totals."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path

from clanmor.adorn.analysis import TextAnalyser
from clanmor.adorn.conventions import CONVENTIONS_FILE, Conventions, load_conventions
from clanmor.adorn.markup import Markup
from clanmor.adorn.passages import Passage, PassageReader
from clanmor.adorn.source import XmlSource
from clanmor.adorn.tags import TagClasses
from clanmor.errors import GrammarError, Problem, counted
from clanmor.export.identifiers import file_identifier
from clanmor.grammar import catalog
from clanmor.grammar.folder import GrammarFolder
from clanmor.pipeline.chain import Chain, Options, Stop
from clanmor.storage.paths import STANDARD_INPUT, file_in

_SHOWN = 10
_NO_LANGUAGE = ("", "und", "mul")


class Adorner:
    """`say` is given each notice."""

    def __init__(
        self, grammar: str | None, options: Options, classes: TagClasses, say: Callable[..., None]
    ) -> None:
        # No tree is written, and only UD's features need one.
        self._options = options if options.ud else replace(options, stop=Stop.BEFORE_PARSER)
        self._grammar, self._classes, self._say = grammar, classes, say
        self._loaded = cache(self._load)
        self._counts: Counter[str] = Counter()
        self._unknown: Counter[str] = Counter()
        self._names_met: set[str] = set()

    def adorn(self, source: XmlSource, save: Callable[[bytes], None]) -> None:
        """The file counts in the summary once `save` has taken it."""
        reader = PassageReader(source, self._classes)
        passages = reader.read()
        markup = Markup(source.text, _identifier(source.path), self._options.ud)
        if passages:
            tokens = self._analyser(source, passages).analyse(passages)
            for passage, own in zip(passages, tokens, strict=True):
                markup.add(passage, own)
        save(source.encoded(markup.result()))
        self._say(*_notices(source.path, reader, markup))
        self._counts.update(markup.counts, files=1)
        self._unknown += markup.unknown
        self._names_met |= reader.names

    def summary(self, out: Path | None) -> Iterator[str]:
        counts = self._counts
        if not counts["files"]:
            return
        yield (
            f"Adorned {counted(counts['files'], 'file')}{f' in {out}' if out else ''}: "
            f"{counted(counts['sentences'], 'sentence')}, {counted(counts['words'], 'word')}, "
            f"{self._unknown.total():,} unknown."
        )
        if self._unknown:
            yield f"Unknown: {_commonest(self._unknown)}."
        for name in sorted(self._classes.chosen.keys() - self._names_met):
            yield f"No file has a tag <{name}>, so its new class changed nothing."

    def _analyser(self, source: XmlSource, passages: Sequence[Passage]) -> TextAnalyser:
        languages = _languages(passages)
        main = next(iter(languages), "") or _header_language(source)
        try:
            path = catalog.choose_grammar(self._grammar, main)
        except GrammarError as error:
            raise error if catalog.named_grammar(self._grammar) else error.at(source.path) from None
        # A grammar that is named for one of the text's languages is meant for that one.
        named = path.name.lower()
        if named in languages or (not main and named in catalog.known_grammars()):
            main = named
        own = main or catalog.DEFAULT_LANGUAGE
        is_own = cache(lambda code: _language(code) in ("", own))
        return TextAnalyser(*self._loaded(path, own), is_own)

    def _load(self, path: Path, language: str) -> tuple[Chain, Conventions]:
        chain = Chain(GrammarFolder(path, working_folder=Path()), self._options)
        self._say(*chain.load())
        # CLAN's grammars have no such file, so ours for the same language serves them too.
        file = chain.folder.file(CONVENTIONS_FILE)
        if file is None and language.isalpha():
            file = file_in(catalog.bundled_folder() / language, CONVENTIONS_FILE)
        if file is None:
            cause = f"this grammar has no {CONVENTIONS_FILE}, so it knows no abbreviations."
            self._say(Problem(cause, path, remedy="The bundled English has one to follow."))
        return chain, load_conventions(file) if file else Conventions()


def _identifier(path: Path) -> str:
    return file_identifier("stdin" if path == STANDARD_INPUT else path.name)


def _language(code: str) -> str:
    """The name of its grammar, so that `en` and `eng` are one; the code itself if there is none."""
    if code in _NO_LANGUAGE:
        return ""
    try:
        return catalog.language_grammar(code).name.lower()
    except GrammarError:
        return code


def _languages(passages: Sequence[Passage]) -> list[str]:
    """The one with most text first. Empty stands for text that names none."""
    sizes: Counter[str] = Counter()
    for passage in passages:
        for stretch in passage.stretches:
            if (code := stretch.setting.language) != "foreign":
                sizes[code] += stretch.end - stretch.start
    return [_language(code) for code, _ in sizes.most_common()]


def _header_language(source: XmlSource) -> str:
    language = source.root.find(".//{*}langUsage/{*}language")
    code = "" if language is None else language.get("ident", "").lower().partition("-")[0]
    return _language(code)


def _notices(path: Path, reader: PassageReader, markup: Markup) -> Iterator[Problem]:
    if reader.marked_words:
        cause = f"{counted(reader.marked_words, '<w> element')} that it had stayed unchanged."
        yield Problem(cause, path)
    elif not markup.counts["words"]:
        yield Problem("there are no words to mark up.", path)
    if reader.passed_over:
        cause = f"the text of these cannot be marked up: {_commonest(reader.passed_over)}."
        yield Problem(cause, path)


def _commonest(counts: Counter[str]) -> str:
    shown = ", ".join(f"{name[:40]} ({times:,})" for name, times in counts.most_common(_SHOWN))
    return shown + (f", and {len(counts) - _SHOWN:,} more" if len(counts) > _SHOWN else "")
