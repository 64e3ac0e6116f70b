"""What each TEI element does to the reading of a text: MorphAdorner's hard, soft and jump tags.

Names are in lower case, as some collections write their tags in capitals.
"""

from collections.abc import Iterable, Mapping
from enum import Enum

from clanmor.errors import UsageError


class TagClass(Enum):
    HARD = "hard"
    """Ends a sentence."""
    SOFT = "soft"
    """Ends nothing, not even a word."""
    JUMP = "jump"
    """Is read by itself, while the sentence round it goes on."""
    SKIP = "skip"
    """Is left as it is."""
    LETTERS = "letters"
    """Cannot hold a `w`, but can stand in one."""
    MARKED = "marked"
    """Is a word or mark already."""
    VARIANT = "variant"
    """Is read in the place of other text."""


def _names(text: str) -> frozenset[str]:
    return frozenset(text.lower().split())


# These have text, but tei_all allows them no `w`.
_NO_WORDS = _names(
    "activity age altIdent att authority binaryObject catDesc channel charName classCode code "
    "collection constitution constraint creation defaultVal depth derivation desc dim domain egXML "
    "f fDescr factuality figDesc formula fsDescr funder geo gi glyphName height ident idno "
    "institution interaction interp langKnown language localName locale locus mapping measureGrp "
    "meeting memberOf metSym msName oRef outputRendition pRef postBox postCode preparedness "
    "principal purpose rendition repository resp series span sponsor string tag tagUsage "
    "unicodeName val valDesc value width witness xenoData"
)
NOT_THE_TEXT = _names("teiHeader header facsimile sourceDoc standOff fsdDecl")
_CLASSES = {
    TagClass.SOFT: _names(
        "abbr add addName addSpan affiliation anchor app bloc caesura cb choice cit cl corr "
        "country damage damageSpan date delSpan distinct district email emph expan foreign "
        "forename gap gb genName geogFeat geogName gloss graphic handShift hi l lang lb lem "
        "material measure media mentioned milestone mod name nameLink num objectName offset "
        "orgName orig origDate origPlace pause pb persName phr placeName ptr q quote rdg rdgGrp "
        "redo ref reg region restore retrace rhyme roleName rs said secl seg settlement shift sic "
        "soCalled space subst supplied surname surplus term time title unclear undo unit"
    ),
    TagClass.JUMP: _names(
        "alt altGrp bibl camera caption certainty figure fs fw incident index interpGrp join "
        "joinGrp kinesic link linkGrp listTranspose metamark move notatedMusic note precision "
        "respons sound spanGrp stage substJoin tech timeline view vocal wit witDetail writing"
    ),
    TagClass.SKIP: _NO_WORDS | NOT_THE_TEXT,
    TagClass.LETTERS: _names("am c ex g"),
    TagClass.MARKED: _names("m pc w"),
    TagClass.VARIANT: _names("del"),
}
_DEFAULTS = {name: kind for kind, names in _CLASSES.items() for name in names}
_FIXED = _CLASSES[TagClass.SKIP] | _CLASSES[TagClass.LETTERS] | _CLASSES[TagClass.MARKED]

ALTERNATIVES = {
    "choice": (("corr", "reg", "expan"), None),
    "app": (("lem",), _names("lem rdg rdgGrp")),
    "rdggrp": (("lem",), _names("lem rdg rdgGrp")),
    "subst": (("add",), _names("add del")),
}
"""The children to read for preference, and those that are alternatives, if not all are."""
MAY_PART_WORDS = _names(
    "lb pb cb gb milestone gap pause graphic addName forename genName nameLink roleName surname"
)
"""Soft tags that are often written between two words with no space."""
QUOTATIONS = _names("q quote said")
TITLES = _names("head title titlePart label trailer")
NAMES = _names("name persName placeName geogName orgName forename surname speaker role")


class TagClasses:
    def __init__(self, chosen: Mapping[TagClass, Iterable[str]] | None = None) -> None:
        """`chosen` holds the user's own classes, perhaps several names to a string."""
        self.chosen: dict[str, TagClass] = {}
        for kind, lists in (chosen or {}).items():
            for typed in " ".join(lists).replace(",", " ").split():
                name = typed.strip("</>").rpartition(":")[2].lower()
                if self.chosen.setdefault(name, kind) is not kind:
                    raise UsageError(f"{typed} is given two classes.", remedy="Choose one.")
                if name in _FIXED and kind is not TagClass.SKIP:
                    cause = f"{typed} cannot be a {kind.value} tag: its text is never marked up."
                    raise UsageError(cause, remedy="Leave it out.")

    def of(self, name: str, is_tei: bool) -> TagClass:
        default = _DEFAULTS.get(name, TagClass.HARD) if is_tei else TagClass.SKIP
        return self.chosen.get(name, default)
