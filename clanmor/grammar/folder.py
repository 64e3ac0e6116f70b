"""A grammar folder, whose rules and models are each loaded when first needed."""

from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from clanmor.errors import GrammarError, ModelError, Problem
from clanmor.mor.analyzer import Analyzer
from clanmor.mor.loader import load_analyzer
from clanmor.mor.lookup import Lookup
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


class GrammarFolder:
    """`working_folder` may add to the lexicon and override prepost.cut, as it does in CLAN."""

    def __init__(
        self, path: Path, *, working_folder: Path | None = None, pinyin: bool = False
    ) -> None:
        self.path = path
        self._working_folder = working_folder
        self._pinyin = pinyin

    def file(self, name: str) -> Path | None:
        return file_in(self.path, name)

    def load_analyzer(self) -> Analyzer:
        """Read the rules and lexicon afresh."""
        extra = self._local_file(EXTRA_LEXICON)
        return load_analyzer(self.path, extra_lexicon=extra, pinyin=self._pinyin)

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

    def tagger(self, classic: bool = False, ud: bool = False) -> Tagger | None:
        path = self.ud_model(UD_TAGGER) if ud else self.model_file(TAGGER_FILES, classic)
        if path is None:
            return None
        if is_native(path):
            from clanmor.tagger.native.tagger import load_native_tagger

            return load_native_tagger(path)
        from clanmor.tagger.post.tagger import load_classic_tagger

        return load_classic_tagger(path)

    def parser(self, classic: bool = False, ud: bool = False) -> Parser | None:
        path = self.ud_model(UD_PARSER) if ud else self.model_file(PARSER_FILES, classic)
        if path is None:
            return None
        if is_native(path):
            from clanmor.parser.native.parser import load_native_parser

            return load_native_parser(path)
        from clanmor.parser.megrasp.parser import load_megrasp

        return load_megrasp(path)

    def load_stages(self) -> None:
        """Load what the chain uses by default, so that a broken file is found before any work."""
        _ = self.lexicon, self.prepost, self.tagger(), self.postmortem, self.parser()

    def passed_over(self, names: tuple[str, str], classic: bool) -> list[Problem]:
        """Notices about models that the user may expect the chain to use, and it will not."""
        notices = []
        for name in names:
            local = self._local_file(name)
            if local and not local.parent.samefile(self.path):
                cause = "is not used: the chain takes its models from the grammar alone."
                notices.append(Problem(cause, local, remedy=f"To use it, copy it to {self.path}."))
        native, old = map(self.file, names)
        # Copying or unpacking a folder spreads its times over a moment.
        if native and old and not classic and old.stat().st_mtime > native.stat().st_mtime + 2:
            cause = f"is newer than {native.name}, which is used in its place."
            notices.append(Problem(cause, old, remedy="Add --classic to use it."))
        return notices

    def _local_file(self, name: str) -> Path | None:
        return None if self._working_folder is None else file_in(self._working_folder, name)


def is_native(model: Path | None) -> bool:
    return model is not None and model.suffix.lower() == ".npz"
