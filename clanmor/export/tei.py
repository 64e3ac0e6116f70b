"""TEI P5 in MorphAdorner's simplified form: `w`, `pc` and `c`, inside a `u` for each utterance."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from html import escape
from itertools import count

from clanmor.chat.tokens import Kind
from clanmor.export.analysis import AnalysedToken, AnalysedUtterance, Document

DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'
_NAMESPACE = 'xmlns="http://www.tei-c.org/ns/1.0"'
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_ID_STEP = 10  # leaves room for an editor to put words in between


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


def tei_element(document: Document, identifier: str) -> str:
    """`identifier` must be an XML name: it begins every id."""
    speakers = document.speakers()
    ids = {speaker.code: f"{identifier}-speaker{n}" for n, speaker in enumerate(speakers, 1)}
    people = "".join(
        f'<person xml:id="{ids[speaker.code]}"{_attributes(n=speaker.code, role=speaker.role)}>'
        f"{_element('persName', speaker.name)}{_element('age', speaker.age)}</person>\n"
        for speaker in speakers
    )
    profile = (
        f"<profileDesc><particDesc><listPerson>\n{people}</listPerson></particDesc></profileDesc>\n"
    )
    language = _attributes(**{"xml:lang": "".join(document.transcript.languages[:1])})
    word_ids = (f"{identifier}-{number:06}" for number in count(_ID_STEP, _ID_STEP))
    lines = [f'<TEI {_NAMESPACE} xml:id="{identifier}">']
    lines.append(f"{_header(document.name, profile if people else '')}<text{language}>\n<body>")
    for analysis in document.analyses:
        lines.append(f'<u who="#{ids[analysis.utterance.speaker]}" n="{analysis.number}">')
        lines += (f"  {line}" for line in _tokens(analysis, word_ids))
        lines.append("</u>")
    return "\n".join([*lines, "</body>\n</text>\n</TEI>\n"])


def _tokens(analysis: AnalysedUtterance, ids: Iterator[str]) -> Iterator[str]:
    groups = analysis.spoken_words()
    ends_in_mark = bool(groups) and groups[-1][-1].token.kind is Kind.TERMINATOR
    for words in groups:
        if words[0].is_mark:
            unit = ' unit="sentence"' if words is groups[-1] and ends_in_mark else ""
            yield f'<pc{unit} xml:id="{next(ids)}">{_text(words[0].token.text)}</pc>'
            continue
        if words is not groups[0]:
            yield "<c> </c>"
        attributes = _word_attributes(tuple(words))
        yield f'<w{attributes} xml:id="{next(ids)}">{_text(words[0].spoken)}</w>'
    if not ends_in_mark:
        yield f'<pc unit="sentence" xml:id="{next(ids)}"/>'


@lru_cache(maxsize=50_000)
def _word_attributes(words: Sequence[AnalysedToken]) -> str:
    """A bar divides the lemmas and classes of a word's clitics, as in any contraction."""
    parsed = [part.chunk for word in words for part in word.parts if part.chunk]
    classes = "|".join(chunk.category or chunk.stem for chunk in parsed)
    return _attributes(
        lemma="|".join(chunk.stem for chunk in parsed),
        ana=classes and f"#{classes}",
        reg=" ".join(word.target for word in words),
        msd=" ".join(word.item for word in words).strip(),
        type="omitted" if words[0].token.kind is Kind.OMITTED else "",
    )


def _attributes(**values: str) -> str:
    return "".join(f' {name}="{_text(value)}"' for name, value in values.items() if value)


def _element(name: str, text: str) -> str:
    return f"<{name}>{_text(text)}</{name}>" if text else ""


def _text(text: str) -> str:
    return escape(_NOT_XML.sub("", text), quote=False).replace('"', "&quot;")
