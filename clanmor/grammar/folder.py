"""A grammar folder, whose rules and models are each loaded when first needed."""

from collections.abc import Callable
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING

from clanmor.errors import GrammarError, ModelError, Problem
from clanmor.grammar.catalog import is_bundled
from clanmor.mor.analyzer import Analyzer
from clanmor.mor.loader import load_analyzer
from clanmor.mor.lookup import Lookup
from clanmor.mor.rules.refusal import ErrorLog
from clanmor.mor.rules.source import SAVE_AS_UTF8
from clanmor.stages import Parser, Tagger
from clanmor.storage.paths import file_in

if TYPE_CHECKING:
    from clanmor.context.postmortem.rewriter import Postmortem
    from clanmor.context.prepost.pruner import Prepost
    from clanmor.ud.scheme import Scheme

EXTRA_LEXICON = "0add-to-mor-lex.cut"
TAGGER_FILES = ("tagger.npz", "post.db")
PARSER_FILES = ("parser.npz", "megrasp.mod")
"""The native model, then the classic one."""
UD_MAPPING, UD_TAGGER, UD_PARSER = "ud.cut", "ud-tagger.npz", "ud-parser.npz"
ENCODER = "encoder.npz"
MODEL_KINDS = {
    "native": (TAGGER_FILES[0], PARSER_FILES[0]),
    "classic": (TAGGER_FILES[1], PARSER_FILES[1]),
    "ud": (UD_TAGGER, UD_PARSER),
    "best": (ENCODER,),
}


class GrammarFolder:
    """`working_folder` may add to the lexicon and override prepost.cut, as it does in CLAN.

    `lexicon_folder` is read in place of the grammar's own lex/.
    """

    def __init__(
        self,
        path: Path,
        *,
        working_folder: Path | None = None,
        lexicon_folder: Path | None = None,
        pinyin: bool = False,
    ) -> None:
        self.path = path
        self._working_folder = working_folder
        self._lexicon_folder = lexicon_folder
        self._pinyin = pinyin
        self._taggers: dict[Path, Tagger] = {}
        self._parsers: dict[Path, Parser] = {}

    def file(self, name: str) -> Path | None:
        return file_in(self.path, name)

    def load_analyzer(self) -> Analyzer:
        """Read the rules and lexicon afresh."""
        return load_analyzer(
            self.path,
            lexicon_folder=self._lexicon_folder,
            extra_lexicon=self._local_file(EXTRA_LEXICON),
            pinyin=self._pinyin,
        )

    @cached_property
    def analyzer(self) -> Analyzer:
        return self.load_analyzer()

    @cached_property
    def lexicon(self) -> Lookup:
        return Lookup(self.analyzer)

    @cached_property
    def prepost(self) -> "Prepost | None":
        if not (path := self._local_file("prepost.cut") or self.file("prepost.cut")):
            return None
        from clanmor.context.prepost.pruner import load_prepost

        return load_prepost(path)

    @cached_property
    def postmortem(self) -> "Postmortem | None":
        if not (path := self.file("postmortem.cut")):
            return None
        from clanmor.context.postmortem.rewriter import load_postmortem

        return load_postmortem(path)

    @cached_property
    def ud_scheme(self) -> "Scheme":
        if not (path := self.file(UD_MAPPING)):
            raise GrammarError(
                f"this grammar has no {UD_MAPPING}, which maps its tags to Universal Dependencies.",
                self.path,
                remedy="Leave out --ud, or write that file; the bundled English has one to follow.",
            )
        from clanmor.ud.scheme import Scheme

        return Scheme(self.analyzer, path)

    def ud_model(self, name: str) -> Path:
        if not (path := self.file(name)):
            remedy = "Make it with: clanmor train --ud GOLD --grammar G --out DIR"
            raise ModelError(f"this grammar has no {name}.", self.path, remedy=remedy)
        return path

    def model_file(self, names: tuple[str, str], classic: bool) -> Path | None:
        native = None if classic else self.file(names[0])
        return native or self.file(names[1])

    def model_kinds(self) -> list[str]:
        return [kind for kind, names in MODEL_KINDS.items() if any(map(self.file, names))]

    def tagger(self, classic: bool = False, ud: bool = False) -> Tagger | None:
        path = self.ud_model(UD_TAGGER) if ud else self.model_file(TAGGER_FILES, classic)
        if path and path not in self._taggers:
            self._taggers[path] = _load_tagger(path)
        return self._taggers[path] if path else None

    def parser(self, classic: bool = False, ud: bool = False) -> Parser | None:
        path = self.ud_model(UD_PARSER) if ud else self.model_file(PARSER_FILES, classic)
        if path and path not in self._parsers:
            self._parsers[path] = _load_parser(path)
        return self._parsers[path] if path else None

    def load_stages(
        self, *, classic: bool = False, ud: bool = False, tagger: bool = True, parser: bool = True
    ) -> list[Problem]:
        """Load what a chain uses, so that a broken file is found before any work.

        The result is notices: of models that are lacking or passed over, of context rules that
        are left out, and of files that are not UTF-8.
        """
        if ud:
            _ = self.ud_scheme, self.tagger(ud=True), self.parser(ud=True)
            return []
        tags = tagger and self.model_file(TAGGER_FILES, classic) is not None
        self._try_loading("prepost.cut", *["postmortem.cut"] * tags).raise_if_any()
        added = self._local_file(EXTRA_LEXICON)  # The commands show all its warnings themselves.
        notices = [
            w for w in self.analyzer.warnings if w.remedy == SAVE_AS_UTF8 and w.path != added
        ]
        for rules in (self.prepost, self.postmortem if tags else None):
            notices += rules.warnings if rules else ()
        if not tagger:
            return notices
        notices += self.passed_over(TAGGER_FILES, classic)
        if self.tagger(classic) is None:
            return [*notices, self._lacking(TAGGER_FILES, classic)]
        if parser:
            notices += self.passed_over(PARSER_FILES, classic)
            if self.parser(classic) is None:
                notices.append(self._lacking(PARSER_FILES, classic))
        return notices

    def load_errors(self) -> list[Problem]:
        """Why any of the folder's rules and models cannot be loaded, whichever flag uses them."""
        present = list(filter(self.file, self._loaders()))
        if UD_TAGGER in present or UD_PARSER in present:
            present.append(UD_MAPPING)
        return self._try_loading(*present).in_order()

    def _loaders(self) -> dict[str, Callable[[], object]]:
        """For each file beyond MOR's own, what loads it."""
        return {
            "prepost.cut": lambda: self.prepost,
            "postmortem.cut": lambda: self.postmortem,
            TAGGER_FILES[0]: self.tagger,
            TAGGER_FILES[1]: partial(self.tagger, classic=True),
            PARSER_FILES[0]: self.parser,
            PARSER_FILES[1]: partial(self.parser, classic=True),
            UD_MAPPING: lambda: self.ud_scheme,
            UD_TAGGER: partial(self.tagger, ud=True),
            UD_PARSER: partial(self.parser, ud=True),
            ENCODER: lambda: _read_encoder(self.file(ENCODER)),
        }

    def _try_loading(self, *names: str) -> ErrorLog:
        """The errors of MOR's files, and of those named."""
        errors, loaders = ErrorLog(), self._loaders()
        for load in (lambda: self.lexicon, *(loaders[name] for name in names)):
            with errors.catching():
                load()
        return errors

    def _lacking(self, names: tuple[str, str], classic: bool) -> Problem:
        files = names[1] if classic else " or ".join(names)
        if names == TAGGER_FILES:
            cause = f"this grammar has no tagger ({files}), so %mor keeps all readings."
        else:
            cause = f"this grammar has no parser ({files}), so no %gra is written."
        return Problem(cause, self.path)

    def _how_to_use_model(self) -> str:
        """A bundled grammar lies in the installed package, which an upgrade replaces."""
        if not is_bundled(self.path):
            return f"To use it, copy it to {self.path}."
        name = self.path.name
        return (
            f"To use it, make a grammar of your own (clanmor grammar new my-{name} --from {name}), "
            f"copy it there, and tag with +Mmy-{name}."
        )

    def best(self, ud: bool = False) -> tuple[Tagger, Parser]:
        """The encoder, which builds on the native models."""
        names = (
            (ENCODER, UD_TAGGER, UD_PARSER) if ud else (ENCODER, TAGGER_FILES[0], PARSER_FILES[0])
        )
        if missing := [name for name in names if not self.file(name)]:
            cause = f"this grammar has no {missing[0]}, which --best needs."
            raise ModelError(cause, self.path, remedy="Leave out --best.")
        from clanmor.encoder.loading import load_best

        encoder, tagger, parser = filter(None, map(self.file, names))
        return load_best(encoder, tagger, parser, ud)

    def passed_over(self, names: tuple[str, str], classic: bool) -> list[Problem]:
        """Notices about models that the user may expect the chain to use, and it will not."""
        notices = []
        for name in names:
            local = self._local_file(name)
            if local and not local.parent.samefile(self.path):
                cause = "is not used: the chain takes its models from the grammar alone."
                notices.append(Problem(cause, local, remedy=self._how_to_use_model()))
        native, old = map(self.file, names)
        if classic or is_bundled(self.path):  # The times of those files are pip's or git's.
            return notices
        # Copying or unpacking a folder spreads its times over a moment.
        if native and old and old.stat().st_mtime > native.stat().st_mtime + 2:
            cause = f"is newer than {native.name}, which is used in its place."
            notices.append(Problem(cause, old, remedy="Add --classic to use it."))
        return notices

    def _local_file(self, name: str) -> Path | None:
        return None if self._working_folder is None else file_in(self._working_folder, name)


def is_native(model: Path | None) -> bool:
    return model is not None and model.suffix.lower() == ".npz"


def _load_tagger(path: Path) -> Tagger:
    if is_native(path):
        from clanmor.tagger.native.tagger import load_native_tagger

        return load_native_tagger(path)
    from clanmor.tagger.post.tagger import load_classic_tagger

    return load_classic_tagger(path)


def _load_parser(path: Path) -> Parser:
    if is_native(path):
        from clanmor.parser.native.parser import load_native_parser

        return load_native_parser(path)
    from clanmor.parser.megrasp.parser import load_megrasp

    return load_megrasp(path)


def _read_encoder(path: Path | None) -> object:
    from clanmor.encoder.file import read_encoder

    return path and read_encoder(path)
