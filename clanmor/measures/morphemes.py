"""How many morphemes a word or clitic counts for in MLU."""

import re

from clanmor.chat.item import Chunk

# Grammars write suffixes that are no morphemes for MLU, such as Spanish gender, in lower case.
_COUNTED_AFFIX = re.compile(r"#|-(?=[A-Z0-9]+(?:[-&=]|$))")
_UD_INFLECTIONS = {
    "noun": {"Plur"},
    "propn": {"Plur"},
    "verb": {"Past", "Part", "Ger", "S3"},
    "aux": {"Ger"},
    "adj": {"Cmp", "Sup"},
}


def classic_morphemes(text: str) -> int:
    """The stem, prefixes and regular suffixes. Fused features and compounding add nothing."""
    return 1 + len(_COUNTED_AFFIX.findall(text))


def ud_morphemes(chunk: Chunk, form: str) -> int:
    """An estimate, as UD marks no morphemes: the lemma, and an inflection spelt as an ending."""
    features = {feature.rpartition("=")[2] for feature in chunk.suffixes}
    if "irr" in features or not features & _UD_INFLECTIONS.get(chunk.category or "", set()):
        return 1
    lemma, form = chunk.stem.lower(), form.lower()
    # The last letter may change before an ending: pony, ponies.
    return 1 + (len(form) > len(lemma) and form.startswith(lemma[:-1]))
