"""TEI P5: `w`, `pc` and `c` as MorphAdorner has them, inside a `u` for each utterance."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from html import escape
from itertools import count

from clanmor.chat.item import Chunk
from clanmor.chat.tokens import Kind, Token
from clanmor.chat.transcript import Participant
from clanmor.export.analysis import AnalysedToken, AnalysedUtterance, Document
from clanmor.measures.speakers import id_fields

DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'
_NAMESPACE = 'xmlns="http://www.tei-c.org/ns/1.0"'
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_LANGUAGE_TAG = re.compile(r"[a-z]{1,8}(?:-[a-z0-9]{1,8})*")
ID_STEP = 10
"""Leaves room for an editor to put words in between."""


def _header(title: str, profile: str = "") -> str:
    return (
        f"<teiHeader>\n<fileDesc>\n<titleStmt><title>{_text(title)}</title></titleStmt>\n"
        "<publicationStmt><p>Exported by clanmor.</p></publicationStmt>\n"
        "<sourceDesc><p>Transcribed in CHAT.</p></sourceDesc>\n"
        f"</fileDesc>\n{profile}</teiHeader>\n"
    )


def corpus_opening() -> str:
    return f"{DECLARATION}<teiCorpus {_NAMESPACE}>\n{_header('Transcripts')}"


CORPUS_CLOSING = "</teiCorpus>\n"


def tei_element(document: Document) -> str:
    identifier, speakers = document.identifier, document.speakers()
    ids = {speaker.code: f"{identifier}-speaker{n}" for n, speaker in enumerate(speakers, 1)}
    people = "".join(_person(speaker, ids[speaker.code]) for speaker in speakers)
    profile = (
        f"<profileDesc><particDesc><listPerson>\n{people}</listPerson></particDesc></profileDesc>\n"
    )
    word_ids = (f"{identifier}-{number:06}" for number in count(ID_STEP, ID_STEP))
    lines = [f'<TEI {_NAMESPACE} xml:id="{identifier}">']
    header = _header(document.name, profile if people else "")
    lines += [f"{header}<text{_language(document.main_language)}>", *_timeline(document), "<body>"]
    for analysis in document.analyses:
        start, end = (
            (f"#{identifier}-ms{ms}" for ms in analysis.time) if analysis.time else ("", "")
        )
        who, language = ids[analysis.utterance.speaker], document.language(analysis)
        about = attributes(who=f"#{who}", n=str(analysis.number), start=start, end=end)
        lines.append(f"<u{about}{_language(language) * (language != document.main_language)}>")
        lines += (f"  {line}" for line in _tokens(analysis, word_ids))
        lines.append("</u>")
    if not document.analyses:
        lines.append("<ab/>")  # a body must hold something
    return "\n".join([*lines, "</body>\n</text>\n</TEI>\n"])


def analysis_attributes(parsed: Iterable[Chunk]) -> dict[str, str]:
    """A bar divides the lemmas and classes of a word's clitics, as in any contraction."""
    pairs = [(chunk.stem, chunk.category or chunk.stem) for chunk in parsed]
    return {"lemma": "|".join(p[0] for p in pairs), "pos": "|".join(p[1] for p in pairs)}


def attributes(**values: str) -> str:
    """Those that are not empty, each after a space."""
    return "".join(f' {name}="{_text(value)}"' for name, value in values.items() if value)


def _person(speaker: Participant, identifier: str) -> str:
    about = attributes(n=speaker.code, role=_name(speaker.role), sex=_name(id_fields(speaker).sex))
    content = _element("persName", speaker.name) + _element("age", speaker.age)
    return f'<person xml:id="{identifier}"{about}>{content}</person>\n'


def _name(text: str) -> str:
    """For the attributes in which TEI allows no invisible characters."""
    return "".join(filter(str.isprintable, text)).strip()


def _language(code: str) -> str:
    return f' xml:lang="{code}"' if _LANGUAGE_TAG.fullmatch(code) else ""


def _timeline(document: Document) -> Iterator[str]:
    """TEI gives a time as a pointer to a moment, which is measured from another moment."""
    if times := {ms for analysis in document.analyses for ms in analysis.time or ()}:
        moment = f"{document.identifier}-ms"
        yield f'<timeline unit="ms" origin="#{moment}0">'
        for ms in sorted({0, *times}):
            yield f'  <when xml:id="{moment}{ms}" interval="{ms}" since="#{moment}0"/>'
        yield "</timeline>"


def _tokens(analysis: AnalysedUtterance, ids: Iterator[str]) -> Iterator[str]:
    groups = list(_with_gaps(analysis))
    last = groups[-1] if groups else None
    ends_in_mark = isinstance(last, list) and last[-1].token.kind is Kind.TERMINATOR
    for place, words in enumerate(groups):
        if isinstance(words, list) and words[0].is_mark:
            unit = ' unit="sentence"' if words is last and ends_in_mark else ""
            yield f'<pc{unit} xml:id="{next(ids)}">{_text(words[0].token.text)}</pc>'
            continue
        if place:
            yield "<c> </c>"
        if isinstance(words, Token):
            reason = "untranscribed" if words.text.lower().startswith("w") else "unintelligible"
            yield f"<gap{attributes(reason=reason, n=words.text)}/>"
        else:
            yield _word(words, next(ids))
    if not ends_in_mark:
        yield f'<pc unit="sentence" xml:id="{next(ids)}"/>'


def _with_gaps(analysis: AnalysedUtterance) -> Iterator[list[AnalysedToken] | Token]:
    """The spoken words, and in its place among them each `xxx` that has no item."""
    tokens, place = analysis.tokens, 0
    for words in analysis.spoken_words():
        # A quotation mark with an item is a word here, but was never a token.
        if words[0].token in tokens[place:]:
            end = tokens.index(words[0].token, place)
            yield from _gaps(tokens[place:end])
            place = end + 1
        yield words
    yield from _gaps(tokens[place:])


def _gaps(tokens: Sequence[Token]) -> Iterator[Token]:
    return (token for token in tokens if token.kind is Kind.UNTRANSCRIBED)


def _word(words: Sequence[AnalysedToken], identifier: str) -> str:
    """A target gets a `choice`, as TEI 4.0 allows a `w` neither `reg` nor `norm`."""
    spoken, target = words[0].spoken, " ".join(word.target for word in words)
    element = f'<w{_word_attributes(tuple(words))} xml:id="{identifier}">{_text(spoken)}</w>'
    if spoken == target:
        return element
    return f"<choice><orig>{element}</orig><reg>{_text(target)}</reg></choice>"


@lru_cache(maxsize=50_000)
def _word_attributes(words: Sequence[AnalysedToken]) -> str:
    return attributes(
        **analysis_attributes(part.chunk for word in words for part in word.parts if part.chunk),
        msd=" ".join(word.item for word in words).strip(),
        type="omitted" if words[0].token.kind is Kind.OMITTED else "",
    )


def _element(name: str, text: str) -> str:
    return f"<{name}>{_text(text)}</{name}>" if text else ""


def _text(text: str) -> str:
    return escape(_NOT_XML.sub("", text), quote=False).replace('"', "&quot;")
