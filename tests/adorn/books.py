"""Making small TEI texts, adorning them, and reading the result."""

import re
from functools import cache
from pathlib import Path

from lxml import etree

from clanmor.adorn.adorner import Adorner
from clanmor.adorn.source import TEI_NAMESPACE, XmlSource
from clanmor.adorn.tags import TagClasses
from clanmor.pipeline.chain import Options

HEADER = (
    "<teiHeader><fileDesc><titleStmt><title>The fox's tale.</title></titleStmt><publicationStmt>"
    "<p>None.</p></publicationStmt><sourceDesc><p>Made up.</p></sourceDesc></fileDesc></teiHeader>"
)
NOTICES = []
_OURS = r'<(?:\w+:)?(w|pc)(?: xmlns="[^"]*")? xml:id="a-[0-9.]+"[^>]*'
_OUR_ELEMENT = re.compile(rf"{_OURS}/>|{_OURS}>(.*?)</(?:\w+:)?\2>", re.DOTALL)


def book(body, prolog=""):
    body = body if re.match("<(p|div|lg|sp|list|table|head)[ >]", body) else f"<p>{body}</p>"
    return f'{prolog}<TEI xmlns="{TEI_NAMESPACE}">{HEADER}<text><body>{body}</body></text></TEI>\n'


@cache
def _adorner(ud):
    return Adorner(None, Options(ud=ud), TagClasses(), lambda *said: NOTICES.extend(map(str, said)))


def adorned(document, ud=False, encoding=None):
    """Bytes for bytes, and text for text."""
    NOTICES.clear()
    results = []
    data = document.encode() if isinstance(document, str) else document
    _adorner(ud).adorn(XmlSource(data, Path("a.xml"), encoding), results.append)
    return results[0].decode() if isinstance(document, str) else results[0]


def without_our_tags(text):
    return _OUR_ELEMENT.sub(lambda match: match[3] or "", text)


def tree(text):
    data = text.encode() if isinstance(text, str) else text
    return etree.fromstring(data, etree.XMLParser(resolve_entities="internal"))


def tokens(text):
    """Each `w` and `pc`, with `¶` for the end of a sentence."""
    elements = tree(text).iter("{*}w", "{*}pc")
    return " ".join("".join(e.itertext()) + "¶" * ("unit" in e.attrib) for e in elements)


def items(text):
    return " ".join(w.get("msd", "-") for w in tree(text).iter("{*}w"))
