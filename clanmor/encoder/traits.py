"""A reading as a handful of traits, so that one which no gold had is scored by those it shares.

`n:prop|Kim~aux|have&3S` has `0 class n`, `0 tag n:prop`, `1 tag aux`, `1 affix &3S`,
`1 lexeme aux|have` and so on, where 0 is the first chunk and 1 a later one.
"""

from functools import lru_cache

from clanmor.chat.item import Chunk, chunks

LEXEME = "lexeme"


@lru_cache(maxsize=50_000)
def chunk_traits(reading: str) -> tuple[tuple[str, ...], ...]:
    """The traits of each word and clitic that takes a %gra item."""
    return tuple(
        tuple(f"{min(place, 1)} {trait}" for trait in _traits(chunk))
        for place, chunk in enumerate(map(Chunk.parse, chunks(reading)))
    )


def reading_traits(reading: str) -> list[str]:
    return list(dict.fromkeys(trait for traits in chunk_traits(reading) for trait in traits))


def _traits(chunk: Chunk) -> list[str]:
    if chunk.category is None:
        return ["terminator"]
    affixes = [str(affix) for affix in chunk.affixes]
    return [
        f"class {chunk.category.partition(':')[0]}",
        f"tag {chunk.category}",
        f"form {chunk.category}{''.join(affixes)}",
        f"{LEXEME} {chunk.category}|{chunk.stem}",
        *(f"affix {affix}" for affix in dict.fromkeys(affixes)),
        *["prefixed"] * bool(chunk.prefixes),
        *["compound"] * bool(chunk.parts),
    ]
