"""Habits of writing that are not CHAT, each with its pattern and what CHAT would have.

They come from SALT, word processors, speech recognisers and other keyboards. Read literally, each
adds words to an utterance or loses some, and so gives a wrong MLU. `reading.py` applies this table.
"""

import re
from collections.abc import Callable
from functools import cached_property

from clanmor.chat.tokens import ABBREVIATION_STOP

_LETTER = r"[^\W\d_]"
_START = r"(?<![^\s<])"
_END = r"(?=[\s,.?!>]|$)"
_ONLY_CODES_LEFT = r"(?=[\s>”]*(?:(?:\[[^\[\]]*\]|\x15[^\x15]*\x15)\s*){0,9}$)"
# What CHAT gives a meaning of its own: bullets, codes, pauses, &-forms, +-marks, phonetic words.
_CHAT = (
    r"\x15[^\x15]*\x15|\[[^\[\]]*\]|\([0-9.:]+\)|&[^\s<>\[\]\x15]*[^\s<>\[\]\x15.?!]"
    rf"|\+(?:\.\.[.?]?|[!/\"=]*[.?]|[\"<^])|{_START}[^\s@]{{1,80}}@u"
)
_EVENTS = (
    "(?i:(?:laugh|cough|sigh|sniff|gasp|groan|grunt|yawn|yell|scream|whisper|sing|shout|point|nod"
    "|wave|shrug|stutter|babble|vocali[sz]e|hum|sob|clap|chuckle|giggle|mumble|whine|sneeze|smile|squeal|whistle|pause|noise|gesture)s"
    "|(?:laugh|cough|sigh|cry|yell|scream|whisper|sing|shout|point|giggl|mumbl|whin|fuss)ing"
    "|cries|laugh|cough|sigh|laughter|applause|music|noise|pause|silence|breath|sil)"
)
_UNHEARD = r"(?i:inaudible|unintelligible|unclear|indistinct|crosstalk|unk)(?: [0-9:.]{1,12})?"
_TITLES = "mr mrs ms mx dr drs st mt jr sr sra srta dra prof capt sgt lt rev mme mlle ud uds etc vs"
AFTER_TITLE = "(?i:" + "|".join(rf"(?<=\b{title}\.)" for title in _TITLES.split()) + ")"
"""Matches just after an abbreviation whose stop cannot be told from a terminator by its shape."""
# An apostrophe at the edge of these words is no quotation mark.
_CLIPPED_AT_START = r"(?i:cause|co[sz]|cuz|em|im|er|n|til+|bout|round|tis|twas|kay|nother)\b"
_CLIPPED_AT_END = r"(?<!in)(?<!\ban)(?<!\bol)(?<!\b[on])"
_CLOCK = r"[0-9]{1,2}:[0-9]{2}(?::[0-9]{2})?(?:[.,][0-9]{1,3})?"
_OTHER_MARKS = str.maketrans(
    dict(zip("。．｡।॥۔።։？؟\u037e！，、،", "........???!,,,", strict=True))
)


class Habit:
    """`cause` and `remedy` may quote what was `{written}`, and its `{chat}` spelling."""

    def __init__(
        self,
        pattern: str,
        chat: str | Callable[[re.Match[str]], str],
        cause: str,
        remedy: str = 'Write "{chat}".',
        *,
        mends: bool = True,
        quiet: bool = False,
        lawful: bool = False,
    ) -> None:
        self._pattern, self._chat = pattern, chat
        self.cause, self.remedy = cause, remedy
        self.mends = mends
        """False if only the transcriber can tell what was meant."""
        self.quiet = quiet
        """True if it is ordinary punctuation, which needs no notice once it is read rightly."""
        self.lawful = lawful
        """True if it is valid CHAT, and may even be meant so."""

    @cached_property
    def pattern(self) -> re.Pattern[str]:
        """A match without the group `slip` is a stretch of CHAT, to be passed over."""
        return re.compile(f"(?P<slip>{self._pattern})|{_CHAT}")

    def in_chat(self, match: re.Match[str]) -> str:
        return match.expand(self._chat) if isinstance(self._chat, str) else self._chat(match)


def _event(match: re.Match[str]) -> str:
    return " &=" + (":".join(re.findall(r"\w+", match[0].lower())) or "noise") + " "


def _maze(match: re.Match[str]) -> str:
    return f"<{match['maze']}> [//] " if " " in match["maze"] else f"{match['maze']} [/] "


def _with_stops(match: re.Match[str]) -> str:
    """At the end of a line, the stop is the terminator too."""
    return match["short"].replace(".", ABBREVIATION_STOP) + (" ." if match["last"] == "" else " ")


# In order: each sees the line as those before it left it.
HABITS = (
    Habit(
        r"[\u2000-\u2006\u2008-\u200a\u2028\u2029\u205f\u3000\x0b\x0c\x85]",
        " ",
        "this line has a special space, which CHAT takes for a letter.",
        "Type an ordinary space.",
        quiet=True,
    ),
    Habit(
        r"[。．｡।॥۔።։？؟\u037e！，、،]",
        lambda match: f" {match[0].translate(_OTHER_MARKS)} ",
        '"{written}" is no punctuation mark in CHAT.',
        quiet=True,
    ),
    Habit(
        r"[¿¡]",
        " ",
        'CHAT has no "{written}", and takes it for part of a word.',
        "Delete it.",
        quiet=True,
    ),
    Habit(
        r"（(?P<inside>[^（）]{0,200})）",
        r"(\g<inside>)",
        '"{written}" has full-width brackets.',
        quiet=True,
    ),
    Habit(
        r"［(?P<inside>[^［］\[\]]{1,200})］",
        lambda match: f" [{match['inside'].replace('／', '/').replace('：', ':')}] ",
        '"{written}" has full-width brackets, so it is no code.',
    ),
    Habit(
        r"(?:[·•∙●␕]|(?<![^\s.?!]))(?:%(?:snd|mov):\"[^\"]{0,200}\"_)?[0-9]{1,12}_[0-9]{1,12}-?"
        rf"(?:[·•∙●␕]|(?=\s|$))|(?<=[.?!] ){_CLOCK}(?: ?(?:-->|-|–) ?{_CLOCK})?(?=\s*$)",
        " ",
        '"{written}" is a time without the marks of a bullet.',
        "Delete it, or link the line to its recording again in CLAN.",
    ),
    Habit(
        r"^(?:Speaker|SPEAKER)[ _]?\w{1,3}:",
        " ",
        '"{written}" is a speaker\'s label inside the utterance.',
        "Delete it, and give the line that speaker's code.",
    ),
    Habit(
        r"\[ *[/\\]{1,3} +\]|\[ +[/\\]{1,3}\]|\[\\{1,3}\]|\(/{1,3}\)",
        lambda match: " [" + re.sub(r"[^/]", "", match[0].replace("\\", "/")) + "] ",
        '"{written}" is no retracing code.',
    ),
    Habit(
        rf"\[(?::| +: *)(?P<target>{_LETTER}[^\[\]]*)\]",
        r"[: \g<target>]",
        '"{written}" is no replacement, which has one space, after its colon.',
    ),
    Habit(
        r"\[-(?P<language>[a-z]{3})\]",
        r"[- \g<language>]",
        '"{written}" is no language precode, so the line counts as in the file\'s own language.',
        mends=False,
    ),
    Habit(
        rf"{_START}(?:\({{1,2}}{_UNHEARD}\){{1,2}}|[\[{{<*]{_UNHEARD}[\]}}>*](?! \[[/:])"
        rf"|\(\?{{1,9}}\)|(?:XX|[xX]{{4,9}}|\?{{3,9}}(?= \w)){_END})",
        "xxx",
        '"{written}" is not how CHAT marks unintelligible speech.',
    ),
    Habit(
        rf"\(\([^()\[\]<>]{{1,200}}\)\)|(?<!&)\{{[^{{}}\[\]<>&]{{1,200}}\}}"
        rf"|{_START}(?:\((?:\w{{1,20}} ){{0,4}}{_EVENTS}(?:,? \w{{1,20}}){{0,9}}\.?\)"
        rf"|<{_EVENTS}>(?!\s*\[)|\*{_LETTER}[\w ]{{0,60}}(?<! )\*){_END}",
        _event,
        '"{written}" is not how CHAT marks an action or a comment.',
    ),
    Habit(
        rf"{_START}\((?P<filler>(?i:u+[hm]+|e+r+m*|a+h+|h?m+|eh))\),?(?=\s)",
        r"&-\g<filler>",
        '"{written}" is not how CHAT marks a filler.',
    ),
    Habit(
        rf"{_START}\((?P<maze>\w[\w'’*/,-]{{0,40}}(?: [\w'’*/,-]{{1,40}}){{1,30}}"
        rf"|(?P<word>[\w'’]{{1,40}})(?=\) (?i:(?P=word))\b)|{_LETTER}{{1,40}}\*)\){_END}",
        _maze,
        '"{written}" is not how CHAT marks a repetition, a false start or a comment.',
        'Write "{chat}"; or for a comment, [% ...].',
    ),
    Habit(
        rf"{_START}\((?P<word>{_LETTER}{{1,40}})\){_END}",
        r"\g<word>",
        '"{written}" counts as a word: in CHAT, parentheses hold the sounds left out of one.',
        "If it was not said, write 0{chat}; an action is written like &=laughs.",
        mends=False,
        lawful=True,
    ),
    Habit(
        rf"{_START}(?<![A-Z] )X(?! [A-Z]\b){_END}",
        "xxx",
        '"X" counts as a name.',
        'For unintelligible speech write "xxx", and for the letter "x@l".',
        mends=False,
        lawful=True,
    ),
    Habit(
        rf"{_START}(?P<mark>&[-=+]) +(?={_LETTER})",
        r"\g<mark>",
        '"{written}" is parted from its word by a space.',
        "Delete the space.",
    ),
    Habit(
        r"(?<=\w )&(?= \w)",
        "&",
        '"&" marks what is not a word, so it is not counted.',
        "Spell the word out.",
        mends=False,
    ),
    Habit(
        rf"{_START}\*(?P<word>{_LETTER}[\w'’]{{0,40}}){_END}",
        r"0\g<word>",
        '"{written}" is not how CHAT marks a word that was left out.',
    ),
    Habit(
        rf"(?<=[\w.?!,]) ?(?:—+|--+) ?(?={_LETTER})|{_START}(?:[—–―]+|-(?={_LETTER}{{4}}))"
        rf"|(?<=\w)(?:—+|--+){_END}",
        " ",
        'CHAT has no dashes, and takes "{written}" for part of a word.',
        "Write a space, or (.) for a pause.",
        quiet=True,
    ),
    Habit(
        rf"{_START}(?P<part>{_LETTER}{{1,40}})\*{_END}",
        r"&+\g<part>",
        '"{written}" is not how CHAT marks a word that was broken off.',
    ),
    Habit(
        rf"{_START}(?P<part>{_LETTER}{{1,40}})[–-]{_END}",
        r"&+\g<part>",
        '"{written}" counts as a word.',
        'If it was broken off, write "{chat}".',
        mends=False,
        lawful=True,
    ),
    Habit(
        rf"{_START}{_LETTER}{{1,40}}/(?:\*?(?:3[sS]|ed|ing|s|z|en|n?['’][a-z]{{1,2}})/?)+{_END}",
        r"\g<0>",
        '"{written}" has its ending set off as in SALT, and may be misread.',
        "Write the word as it is spelt.",
        mends=False,
    ),
    Habit(
        r"[\"«»‟″＂「」『』]",
        "“",
        "CHAT takes {written} for part of a word.",
        "Write “ and ” round a quotation.",
        quiet=True,
    ),
    Habit(
        rf"{_START}[‘'](?!{_CLIPPED_AT_START})(?P<quote>{_LETTER}(?:[^‘’'\[\]]|(?<=\w)[’'](?=\w))"
        rf"{{1,200}}){_CLIPPED_AT_END}(?<! )[’'](?!\w)",
        r"“\g<quote>”",
        "CHAT takes the single quotation marks of {written} for parts of words.",
        "Write {chat}.",
        quiet=True,
    ),
    Habit(
        rf"(?<![^\s<“])(?P<short>[A-Za-z]{{2,4}}\.{AFTER_TITLE}|(?:{_LETTER}\.){{2,9}}(?!{_LETTER})"
        rf"|[A-HJ-Z]\.(?= [A-Z]))(?!\.)(?P<last>{_ONLY_CODES_LEFT})?",
        _with_stops,
        'CHAT takes the stop of "{written}" for a terminator.',
        "Leave it out: Mr, U_S_A.",
        quiet=True,
    ),
    Habit(
        rf"(?:\.{{2,99}}|\.(?: \.){{2,99}}|…){_ONLY_CODES_LEFT}",
        " +...",
        'CHAT does not read "{written}" as trailing off.',
        quiet=True,
    ),
    Habit(
        r"\.{2,99}|\.(?: \.){2,99}|(?<=\w)…(?=\w)",
        " ",
        'CHAT takes each dot of "{written}" for a terminator.',
        "Write (.) for a pause.",
        quiet=True,
    ),
    Habit(
        r"(?P<first>[.?!])(?P<quote>[“”]?)(?: ?[.?!]){1,99}",
        r"\g<first>\g<quote>",
        'CHAT takes each mark of "{written}" for a terminator.',
        quiet=True,
    ),
    Habit(
        rf"{_START}(?:[A-Z][A-Z'’]{{0,40}},? ){{3}}[A-Z][A-Z'’]{{1,40}}{_END}",
        lambda match: match[0].lower(),
        '"{written}" is in capitals, which CHAT keeps for names.',
        "Write it in lower case: only --fold-capitals finds the endings of such words.",
        mends=False,
        lawful=True,
    ),
    Habit(
        rf"{_START}(?P<first>\w{{1,40}} \w{{1,40}}) \[/\](?= (?P=first)\b)",
        r"<\g<first>> [/]",
        'in "{written}" only the last word is retraced, so the one before it counts twice.',
        mends=False,
        lawful=True,
    ),
)
