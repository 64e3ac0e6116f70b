"""What a reader of the figures should know: why one is missing, and what may distort the rest."""

from enum import StrEnum


class Caution(StrEnum):
    """The words are the same for every sample, so that a run can say each once."""

    TAGGED = "There was no %mor, so the words were tagged in memory. Nobody has checked the result."
    RETAGGED = (
        "UD tiers do not give this count, so the file was tagged in memory, without their "
        "corrections. To count them as they stand, add: --count capped"
    )
    CAPITALS = (
        "Many utterances begin with a capitalised common word, which is read as a name, without "
        "its endings. Add: --fold-capitals"
    )
    NO_TIERS = "There is no %mor to count. Add it with mor, or use: clanmor measure"
    UNTAGGED = "Some utterances have no %mor, and are left out. Add it with: clanmor tag --update"
    PRECODED = (
        "Utterances with a language precode have no %mor, and are left out. "
        "Measure them apart with --language CODE, or run: clanmor tag --update --all-languages"
    )
    LANGUAGES = "Several languages are counted together. Choose one with: --language CODE"
    MISFIT = (
        "Some %mor tiers do not fit their main lines, and are counted as they stand. "
        "Find them with: --per utterance"
    )
    AMBIGUOUS = "Some words have several readings, and go by the first. Choose with: clanmor review"
    UNKNOWN = "Some words are unknown, so their endings are not counted. List them with: mor +xb"
    EXC = (
        "As in CLAN, [+ exc] utterances count for MLU. Leave them out with: --without-postcode exc"
    )


NOTHING_COUNTS = "No utterance counts for MLU."
NO_REPEATS = "D has no value, as no word is repeated."
NOT_ENGLISH = "Brown's morphemes are English, and are not counted for other languages."
NOT_CLASSIC = "Verbs and Brown's morphemes are not counted on UD tiers."


def too_small(needs: dict[str, tuple[int, str]]) -> list[str]:
    """`needs` gives each missing measure's least size, and its unit."""
    parts = [f"{measure} (needs {size} {unit})" for measure, (size, unit) in needs.items()]
    return [f"Too small a sample for {', '.join(parts)}."] if parts else []
