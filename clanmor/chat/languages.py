"""The codes of languages, from an @Languages header as people fill it in."""

import re

_NAMES = {
    "ara": "arabic",
    "cat": "catalan català",
    "cym": "welsh cymraeg",
    "dan": "danish dansk",
    "deu": "german deutsch",
    "ell": "greek",
    "eng": "english inglés ingles anglais",
    "fas": "persian farsi",
    "fra": "french français francais francés",
    "heb": "hebrew",
    "hin": "hindi",
    "hun": "hungarian magyar",
    "ita": "italian italiano",
    "jpn": "japanese 日本語",
    "kor": "korean",
    "nld": "dutch nederlands",
    "nor": "norwegian norsk",
    "pol": "polish polski",
    "por": "portuguese português portugues",
    "rus": "russian",
    "spa": "spanish español espanol castellano",
    "swe": "swedish svenska",
    "tha": "thai",
    "tur": "turkish türkçe",
    "vie": "vietnamese",
    "yue": "cantonese",
    "zho": "chinese mandarin 中文",
}
_CODES = {name: code for code, names in _NAMES.items() for name in names.split()}
_CODES |= {"en-": "eng", "es-": "spa", "fr-": "fra", "zh-": "zho"}
_LOCALE = re.compile(r"([a-z]{2})[-_][a-z]{2}")


def language_codes(header: str) -> list[str]:
    """`eng, spa` as they are; the same for `American English and Spanish`, or `en-US, es-MX`."""
    codes: list[str] = []
    for entry in re.split(r"[,;/&]| and ", header.lower()):
        words = re.findall(r"[\w-]+", entry)
        named = [_CODES.get(_LOCALE.sub(r"\1-", word, count=1)) for word in words]
        if any(named):
            # The other words say which variety it is, unless they are codes themselves.
            pairs = zip(named, words, strict=True)
            words = [code or word for code, word in pairs if code or word in _NAMES]
        codes += words
    return list(dict.fromkeys(codes))
