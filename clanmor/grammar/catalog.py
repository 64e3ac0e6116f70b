"""Where grammars live, and which one a name or a language stands for."""

import os
from pathlib import Path

from clanmor.errors import GrammarError, ModelError, did_you_mean
from clanmor.storage.files import PathName
from clanmor.storage.paths import HIDDEN_TXT, file_in, folded_name, names_in

DEFAULT_LANGUAGE = "eng"
_TWO_LETTER_CODES = {"en": "eng", "es": "spa", "fr": "fra", "zh": "zho"}


def bundled_folder() -> Path:
    """Inside the package when installed from a wheel, beside it in a checkout."""
    package = Path(__file__).resolve().parents[1]
    inside = package / "grammars"
    return inside if inside.is_dir() else package.parent / "grammars"


def is_bundled(folder: Path) -> bool:
    return folder.resolve().parent == bundled_folder()


def installed_folder() -> Path:
    if home := os.environ.get("CLANMOR_HOME"):
        return Path(home) / "grammars"
    from platformdirs import user_data_path

    return user_data_path("clanmor", appauthor=False) / "grammars"


def is_grammar(folder: Path) -> bool:
    return any(name.lower() == "cr.cut" for name in names_in(folder))


def lexicon_folder(name: PathName | None) -> Path | None:
    """The lexicon files that `+lDIR` names, if DIR holds those and no rules."""
    if not name:
        return None
    folder = Path(os.path.expanduser(name))
    if is_grammar(folder) or any(file_in(folder, rules) for rules in ("ar.cut", "cr.cut.txt")):
        return None
    places = [folder / inner for inner in names_in(folder) if inner.lower() == "lex"] + [folder]
    with_files = (p for p in places if any(n.lower().endswith(".cut") for n in names_in(p)))
    return next(with_files, None)


def known_grammars() -> dict[str, Path]:
    """By name. An installed grammar hides a bundled one of the same name."""
    found = {}
    for parent in (bundled_folder(), installed_folder()):
        for folder in map(parent.joinpath, names_in(parent)):
            if not folder.name.startswith(".") and is_grammar(folder):
                found[folded_name(folder.name)] = folder
    return found


def find_grammar(name: PathName) -> Path:
    """A folder, or the name of an installed or bundled grammar."""
    folder = Path(os.path.expanduser(name))
    if is_grammar(folder):
        return folder
    known = known_grammars()
    text = os.fspath(name)
    # Unpacking eng.zip often gives eng/eng, for which the bundled eng must not stand in.
    inner = next(filter(is_grammar, map(folder.joinpath, names_in(folder))), None)
    folded = folded_name(text)
    if folded in known and not (inner and folded_name(inner.name) == folded):
        return known[folded]
    if os.path.isdir(folder):
        remedy = "A grammar folder holds cr.cut, ar.cut and lex/."
        if inner:
            remedy = f'Did you mean "{inner}"?'
        elif file_in(folder, "cr.cut.txt"):
            remedy = f"There is cr.cut.txt: {HIDDEN_TXT}"
        raise GrammarError("this folder has no cr.cut, so it is no grammar.", folder, remedy=remedy)
    raise GrammarError(
        f'"{text}" is neither a grammar folder nor an installed grammar.',
        remedy=f"{did_you_mean(text, known)} Installed: {', '.join(known)}.".lstrip(),
    )


def named_grammar(name: PathName | None) -> PathName | None:
    """The grammar that the user asked for, on the command line or in the environment."""
    return name or os.environ.get("CLANMOR_GRAMMAR") or None


def choose_grammar(name: PathName | None, language: str | None = None) -> Path:
    """The named grammar, or else that of the language; never English for another language."""
    if named := named_grammar(name):
        return find_grammar(named)
    return language_grammar(language or DEFAULT_LANGUAGE)


def language_grammar(language: str) -> Path:
    code = language.lower()
    known = known_grammars()
    for candidate in (code, _TWO_LETTER_CODES.get(code)):
        if candidate in known:
            return known[candidate]
    remedy = (
        f"Add one with: clanmor grammar add FOLDER_ZIP_OR_URL --name {code} "
        "(or name a grammar folder with +M or --grammar)."
    )
    if len(code) != len(DEFAULT_LANGUAGE):
        remedy = f"CHAT's language codes have three letters, such as eng or spa. {remedy}"
    raise GrammarError(f'no grammar is installed for the language "{code}".', remedy=remedy)


def find_model(name: str, grammar: PathName | None, language: str | None = None) -> Path:
    """A model or rule file for a program run alone: the working folder's, else the grammar's."""
    if found := file_in(Path(), name):
        return found
    remedy = "Name a grammar that has one with +M, or make one in the working folder."
    if Path(name).name != name:
        raise ModelError("there is no such file.", name, remedy="Check its name and folder.")
    folder = choose_grammar(grammar, language)
    if found := file_in(folder, name):
        return found
    raise ModelError(f"there is no {name} in the working folder or in {folder}.", remedy=remedy)
