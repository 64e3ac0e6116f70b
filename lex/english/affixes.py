"""The derivational affixes that TalkBank's English takes apart, and how each is spelt."""

from typing import NamedTuple


class Suffix(NamedTuple):
    ending: str
    label: str
    base: str
    """The class that it is added to."""
    result: str
    deriv: str | None
    """What is written as &dv, &dn or &dadj. None keeps that of the base."""
    replaces: str | None = None
    """What the base has in place of the ending, if the usual spelling rules do not apply."""
    needs_link: bool = True
    """Whether WordNet must relate the two words: a corner is not one who corns."""


# The first that fits is taken. Other suffixes (-ive, -ous, -or, -ance, the -ion of
# `decision`) are left in the stem, as in the gold.
SUFFIXES = (
    Suffix("ingly", "PRESP-LY", "v", "adv", "dadj", needs_link=False),
    Suffix("edly", "PASTP-LY", "v", "adv", "dadj", needs_link=False),
    Suffix("ly", "LY", "adj", "adv", "dadj", needs_link=False),
    Suffix("ly", "LY", "adj", "adv", "dadj", "le", needs_link=False),
    Suffix("lly", "LY", "adj", "adv", "dadj", "ll", needs_link=False),
    Suffix("uly", "LY", "adj", "adv", "dadj", "ue", needs_link=False),
    Suffix("ically", "AL-LY", "adj", "adv", "dadj", "ic", needs_link=False),
    Suffix("ly", "LY", "n", "adj", "dn"),
    Suffix("ness", "NESS", "adj", "n", "dadj", needs_link=False),
    Suffix("bility", "ITY", "adj", "n", "dadj", "ble", needs_link=False),
    Suffix("ality", "ITY", "adj", "n", "dadj", "al"),
    Suffix("icity", "ITY", "adj", "n", "dadj", "ic"),
    Suffix("ivity", "ITY", "adj", "n", "dadj", "ive"),
    Suffix("er", "AGT", "v", "n", "dv"),
    Suffix("ation", "TION", "v", "n", "dv", "ate"),
    Suffix("ation", "TION", "v", "n", "dv"),
    Suffix("fication", "TION", "v", "n", "dv", "fy"),
    Suffix("ution", "TION", "v", "n", "dv", "ute"),
    Suffix("otion", "TION", "v", "n", "dv", "ote"),
    Suffix("etion", "TION", "v", "n", "dv", "ete"),
    Suffix("ment", "MENT", "v", "n", "dv"),
    Suffix("ical", "AL", "adj", "adj", None, "ic", needs_link=False),
    Suffix("istic", "IC", "n", "adj", "", "ist"),
    Suffix("ional", "AL", "n", "adj", "dn", "ion", needs_link=False),
    Suffix("al", "AL", "n", "adj", "dn", ""),
    Suffix("able", "ABLE", "v", "adj", "dv", needs_link=False),
    Suffix("ful", "FULL", "n", "adj", "dn", "", needs_link=False),
    Suffix("ful", "FUL", "n", "n", None, "", needs_link=False),
    Suffix("less", "LESS", "n", "adj", "dn", needs_link=False),
    Suffix("like", "LIKE", "n", "adj", "dn", needs_link=False),
    Suffix("ish", "ISH", "adj", "adj", None, needs_link=False),
    Suffix("ish", "ISH", "n", "adj", "dn", needs_link=False),
    Suffix("y", "Y", "n", "adj", "dn"),
    Suffix("y", "Y", "v", "adj", "dv"),
    Suffix("ie", "DIM", "n", "n", None),
    *(
        Suffix(ending, "IZE", base, "v", "dadj", replaces)
        for ending in ("ize", "ise")
        for base, replaces in (("adj", None), ("n", None), ("n", "y"))
    ),
    *(
        Suffix(ending, ending.upper(), base, "n", deriv, replaces)
        for ending in ("ist", "ism")
        for base, deriv, replaces in (("n", None, None), ("n", None, "y"), ("adj", "dadj", None))
    ),
    Suffix("ship", "SHIP", "n", "n", None, needs_link=False),
    Suffix("hood", "HOOD", "n", "n", None, needs_link=False),
)


class Prefix(NamedTuple):
    spelling: str
    classes: tuple[str, ...]
    needs_link: bool = False
    """Whether the word's definition must mention the base: to repair is not to pair again."""


_ALL = ("n", "v", "adj")
PREFIXES = (
    Prefix("under", _ALL),
    Prefix("un", _ALL),
    Prefix("inter", ("n", "v")),
    Prefix("in", ("n", "adj")),
    Prefix("dis", ("n", "v")),
    Prefix("de", ("v",), needs_link=True),
    Prefix("counter", ("n", "v")),
    Prefix("mis", _ALL),
    Prefix("non", ("n", "adj")),
    Prefix("over", _ALL),
    Prefix("out", ("v",)),
    Prefix("re", ("v",), needs_link=True),
    Prefix("re", ("n",)),
    Prefix("pre", ("n", "v"), needs_link=True),
    Prefix("pre", ("adj",)),
    Prefix("co", ("n", "v"), needs_link=True),
    Prefix("up", ("v",)),
    *(
        Prefix(spelling, ("n", "adj"))
        for spelling in (
            "anti",
            "mega",
            "micro",
            "mid",
            "mini",
            "multi",
            "semi",
            "sub",
            "super",
            "ultra",
        )
    ),
    Prefix("grand", ("n",)),
    Prefix("step", ("n",)),
)
