"""What the headers say about a speaker."""

import re
from functools import lru_cache
from typing import NamedTuple

from clanmor.chat.transcript import Participant

_AGE = re.compile(r"([0-9]{1,3});([0-9]{0,2})(?:\.([0-9]{0,2}))?")
_DAYS_IN_MONTH = 365.25 / 12


class IdFields(NamedTuple):
    """The fields of `@ID`, in its order."""

    language: str
    corpus: str
    code: str
    age: str
    sex: str
    group: str
    ses: str
    role: str
    education: str
    custom: str


def id_fields(speaker: Participant) -> IdFields:
    """Empty where the header gives nothing."""
    size = len(IdFields._fields)
    return IdFields._make([field.strip() for field in (speaker.id + "|" * size).split("|")][:size])


@lru_cache(maxsize=1000)
def age_in_months(age: str) -> float | None:
    """From CHAT's `years;months.days`."""
    match = _AGE.fullmatch(age)
    if not match:
        return None
    years, months, days = (int(number or 0) for number in match.groups())
    return round(12 * years + months + days / _DAYS_IN_MONTH, 2)
