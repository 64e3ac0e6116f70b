"""What adorning keeps: every byte of the input, and its validity."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import etree

from clanmor.adorn.source import TEI_NAMESPACE
from clanmor.adorn.tags import TagClass, TagClasses
from tests.adorn.books import HEADER, NOTICES, adorned, book, items, tokens, tree, without_our_tags
from tests.judges import tei_errors

PROLOG = """<?xml version='1.0'?>\r\n<?style a="b"?><!DOCTYPE TEI [<!-- ] > ' -->
<!ENTITY two "red &fox;. So"><!ENTITY fox 'f&#111;x'><!ENTITY none "">]>\n"""
TEXTS = [" ", " ", " ", "\r\n", "fox", "es", "The", "Mr", "I", "3", "tis", "é", "e\u0301", "小"]
TEXTS += [*".,!?'\"’“-_@😀\xad\xa0\u200b\u0301", "...", "&amp;", "&#8217;", "&fox;", "&two;"]
TEXTS += ["<!-- <p> -->", "<?pi a>b?>", "<lb/>", '<lb break="no"/>', "<pb n='>' />", "<c>F</c>"]
TEXTS += ["<g>x</g>", "<g/>", "<ex>is</ex>", "<w>old</w>", "<pc>;</pc>", "<formula>x y</formula>"]
TEXTS += ["<gap><desc>a blot</desc></gap>", "<choice><am>e</am> <am>et</am></choice>", "&none;"]
SHAPES = ["<hi rend = 'a'>{}</hi >", "<note>{}</note>", "<q>{}</q>", "<foreign>{}</foreign>"]
SHAPES += ["<del>{}</del>", "<abbr><seg>{}</seg></abbr>", "<seg><list><item>{}</item></list></seg>"]
SHAPES += ["<choice> <sic>{0}</sic> <corr>{0}s</corr></choice>", "<note><s>{}</s></note>"]
SHAPES += ["<app><lem>a</lem> <rdg>{}</rdg></app>"]


def contents(texts):
    """Each is wrapped in a `hi`, which may stand in any of the others, and hold any."""

    def nest(inner):
        wrapped = st.builds(
            lambda shape, text: f"<hi>{shape.format(f'<hi>{text}</hi>')}</hi>",
            st.sampled_from(SHAPES),
            inner,
        )
        return st.lists(st.one_of(inner, wrapped), max_size=5).map("".join)

    leaves = st.lists(st.sampled_from(texts), max_size=7).map("".join)
    return st.recursive(leaves, nest, max_leaves=8)


def unmarked_text(result):
    marked = ("w", "pc", "teiHeader", "formula", "desc", "am")
    outside = " or ".join(f"local-name() = '{name}'" for name in marked)
    texts = tree(result).xpath(f"//text()[not(ancestor::*[{outside}])]")
    return re.sub("[\\s\xad\u200b]", "", "".join(texts))


def test_taking_our_tags_out_gives_the_input_and_a_second_run_changes_nothing():
    seen = set()

    @settings(max_examples=120)
    @given(contents(TEXTS))
    def check(content):
        document = book(f"<p>{content}</p>", PROLOG)
        result = adorned(document)
        assert without_our_tags(result) == document
        assert unmarked_text(result) == ""
        assert adorned(result) == result
        seen.update(re.findall('part="(.)"', result))

    check()
    assert seen == set("IMF")


@given(contents([*TEXTS[:12], "<![CDATA[a <b>, ]]>", "<![CDATA[fox]]>", "<![CDATA[]]>", "."]))
def test_cdata_keeps_its_characters(content):
    document = book(f"<p><![CDATA[The fox.]]>{content}</p>")
    result = adorned(document)
    assert "<![CDATA[The]]></w>" in result
    assert etree.tostring(tree(without_our_tags(result))) == etree.tostring(tree(document))
    assert (unmarked_text(result), adorned(result)) == ("", result)


@given(content=contents(TEXTS))
def test_any_valid_text_stays_valid(shared, content):
    document = book(f"<p>The {content}</p>", PROLOG)
    assert tei_errors(etree.tostring(tree(document)), shared) == []
    assert tei_errors(etree.tostring(tree(adorned(document))), shared) == []


@pytest.mark.parametrize(
    "body",
    [
        "<lg><head>A Song</head><l>The <rhyme>fox</rhyme><caesura/> ran,</l><l>And hid</l></lg>",
        "<div><castList><castItem><role>Fox</role> <roleDesc>a thief</roleDesc></castItem>"
        "</castList><sp><speaker>Fox.</speaker><p>Oh <stage>sighs</stage> no!</p></sp></div>",
        "<list><head>Food</head><label>1.</label><item>egg<list><item>a</item></list></item></list>",
        "<table><row><cell>3</cell><cell>red <num>two</num></cell><cell/></row></table>",
        "<p>See<figure><head>A den</head><figDesc>A <hi>dark</hi> den.</figDesc></figure> it.</p>",
        "<div><opener><dateline><date>May 1</date></dateline><salute>Dear Sir,</salute></opener>"
        "<p>Hi.</p><closer><signed><persName><forename>Al</forename><surname>Fox</surname>"
        "</persName></signed><address><addrLine>A Rd.</addrLine><postCode>N1</postCode></address>"
        "</closer></div>",
        "<p><cit><quote>Run.</quote><bibl><title>Foxes</title> <idno>12</idno></bibl></cit></p>",
        "<p><s><w lemma='a'>A</w> fox<pc>.</pc></s> <s>It <m>hid</m>.</s></p>",
        '<p xml:id="a-000010">A <hi xml:id="a-000020.1">fox</hi>es <anchor xml:id="a-000030"/></p>',
        '<p>So <egXML xmlns="http://www.tei-c.org/ns/Examples">a b</egXML> <code>c</code></p>',
        "<div><u>Um <pause/> no <vocal><desc>a laugh</desc></vocal></u>"
        "<entry><form><orth>fox</orth></form><sense><def>A dog.</def></sense></entry></div>",
    ],
    ids=range(11),
)
def test_texts_of_many_shapes_stay_valid(shared, body):
    document = book(body)
    result = adorned(document)
    assert tei_errors(document.encode(), shared) == tei_errors(result.encode(), shared) == []
    assert " msd=" in result
    assert (without_our_tags(result), adorned(result)) == (document, result)


def test_no_element_that_the_schema_allows_no_w_is_opened(shared):
    rng = "{http://relaxng.org/ns/structure/1.0}"
    schema = etree.parse(shared / "data/schemas/tei_all.rng")
    patterns = {define.get("name"): define for define in schema.iter(f"{rng}define")}

    def content(pattern):
        for child in pattern.iterchildren(f"{rng}*"):
            kind = etree.QName(child).localname
            if kind == "ref":
                yield from content(patterns[child.get("name")])
            elif kind in ("element", "text", "data"):
                yield child.get("name") if kind == "element" else "#text"
            elif kind != "attribute":
                yield from content(child)

    allowed = {
        element.get("name"): set(content(element)) for element in schema.iter(f"{rng}element")
    }
    closed = [name for name, inner in allowed.items() if "#text" in inner and {"w", "pc"} - inner]
    assert "figDesc" in closed
    assert {TagClasses().of(name.lower(), True) for name in closed if name} == {
        TagClass.SKIP,
        TagClass.LETTERS,
        TagClass.MARKED,
    }


@pytest.mark.parametrize(
    ("document", "namespace"),
    [
        (f"<TEI.2>{HEADER}<text><body><p>Foxes hid.</p></body></text></TEI.2>", ""),
        ("<ETS><HEADER>A title</HEADER><TEXT><P><HI>Foxes</HI> hid.</P></TEXT></ETS>", ""),
        (f'<t:p xmlns:t="{TEI_NAMESPACE}" xmlns="urn:x">Foxes hid.<p>a</p></t:p>', TEI_NAMESPACE),
    ],
)
def test_our_tags_are_in_the_documents_namespace(document, namespace):
    result = adorned(document)
    assert [w.text for w in tree(result).iter(f"{{{namespace}}}w")] == ["Foxes", "hid"]
    assert (tokens(result), without_our_tags(result)) == ("Foxes hid .¶", document)


def test_words_that_were_marked_are_context_and_stay():
    result = adorned(book("<w>They</w> can <w>go.</w><lb/> <w>The</w> walk ended."))
    assert items(result) == "- mod|can - - n|walk v|end-PAST"
    assert NOTICES == ["a.xml: 3 <w> elements that it had stayed unchanged."]


def test_an_entity_is_never_cut():
    result = adorned(book("&two; hid", PROLOG))
    assert re.search(r'lemma="red\|fox\|so" [^>]*>&two;</w>', result)
