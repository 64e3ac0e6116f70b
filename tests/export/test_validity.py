"""CoNLL-U and TEI, as their own validators judge them."""

import conllu
import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree

import clanmor
from clanmor.chat.transcript import Transcript, read
from clanmor.export.analysis import analyse
from clanmor.export.formats import FORMATS
from clanmor.ud.laws import RELATIONS
from tests.judges import tei_errors, ud_errors

TEI = {None: "http://www.tei-c.org/ns/1.0"}
XML_ID = "{http://www.w3.org/XML/1998/namespace}id"


def chat(main, mor=None, gra=None):
    arcs = gra and " ".join(f"{n}|{arc}" for n, arc in enumerate(gra.split(), 1))
    tiers = {"*CHI": main, "%mor": mor, "%gra": arcs}
    return "".join(f"{name}:\t{body}\n" for name, body in tiers.items() if body is not None)


def export(name, *transcripts):
    documents = [
        analyse(Transcript(t) if isinstance(t, str) else t, f"a{n}.cha")
        for n, t in enumerate(transcripts)
    ]
    return "".join(FORMATS[name].write(documents))


def valid_sentence(text, level):
    treebank = export("conllu", text)
    assert ud_errors(treebank, level) == []
    (sentence,) = conllu.parse(treebank)
    return sentence


def columns(sentence, *names):
    return [tuple(token[name] for name in names) for token in sentence]


def test_the_judges_can_fail(shared):
    treebank, tei = (export(name, chat("go .", "v|go .")) for name in ("conllu", "tei"))
    assert ud_errors(treebank.replace("punct", "jct"), 2)
    assert tei_errors(tei.replace("lemma=", "reg=").encode(), shared)


def test_a_classic_tree_gets_one_root_and_ud_labels():
    sentence = valid_sentence(
        chat(
            "Kim ‡ we all sit on it ?",
            "n:prop|Kim beg|beg pro:sub|we post|all v|sit prep|on pro:per|it ?",
            "0|BEG 1|BEGP 5|SUBJ 3|PQ 0|ROOT 5|JCT 6|POBJ 5|PUNCT",
        ),
        2,
    )
    assert columns(sentence, "upos", "xpos", "head", "deprel") == [
        ("PROPN", "n:prop", 5, "vocative"),
        ("PUNCT", "beg", 1, "punct"),
        ("PRON", "pro:sub", 5, "nsubj"),
        ("ADV", "post", 3, "advmod"),
        ("VERB", "v", 0, "root"),
        ("ADP", "prep", 5, "case"),
        ("PRON", "pro:per", 6, "obl"),
        ("PUNCT", None, 5, "punct"),
    ]
    assert sentence[0]["misc"] == {"GraHead": "0", "GraRel": "BEG"}
    assert sentence[6]["misc"] == {"GraRel": "POBJ"}


def test_a_ud_tree_is_mended_and_the_old_label_kept():
    tiers = "I you go .", "pron|I pron|you verb|go .", "3|NSUBJ 3|NSUBJ 0|ROOT 3|PUNCT"
    assert columns(valid_sentence(chat(*tiers), 3), "deprel", "misc")[:2] == [
        ("dislocated", {"GraRel": "NSUBJ"}),
        ("nsubj", None),
    ]


def test_a_fixed_expression_has_its_class_as_a_whole():
    tiers = "kind of big", "noun|kind adp|of adj|big", "3|ADVMOD 1|FIXED 0|ROOT"
    first = valid_sentence(chat(*tiers), 3)[0]
    assert (first["deprel"], first["feats"]) == ("advmod", {"ExtPos": "ADV"})


@pytest.mark.parametrize(("mor", "missing"), [(None, "analysis"), ("adj|big n|dog .", "tree")])
def test_what_the_tiers_lack_is_filled_in_and_named(mor, missing):
    sentence = valid_sentence(chat("big dog .", mor), 3)
    assert columns(sentence, "head", "deprel") == [(0, "root"), (1, "dep"), (1, "punct")]
    assert sentence.metadata["missing"] == missing


def test_accents_are_composed():
    sentence = valid_sentence(chat("cafe\u0301 .", "n|cafe\u0301 .", "0|ROOT 1|PUNCT"), 2)
    assert columns(sentence, "form", "lemma")[0] == ("caf\xe9", "caf\xe9")


@pytest.mark.parametrize(
    ("language", "feats", "misc"),
    [("eng", None, {"OtherFeatures": "Acc"}), ("deu", {"Case": "Acc"}, None)],
)
def test_nouns_have_case_only_where_the_language_does(language, feats, misc):
    text = f"@Languages:\t{language}\n" + chat("ball", "noun|ball-Acc", "0|ROOT")
    assert columns(valid_sentence(text, 4 if feats is None else 3), "feats", "misc") == [
        (feats, misc)
    ]


UD_ITEMS = ["noun|a-Acc", "verb|a", "aux|a~part|not", "propn|A", "det|a-Prs-Gen", "adp|a", "?|a"]
UD_ITEMS += ["adv|a-Neg", "noun|a-x=y-A=b-A2=C,C-AB=D", "pron|a-Int", "noun|\ufffd", "cm|cm"]
CLASSIC_ITEMS = ["n|a-PL=b", "v|a~neg|not", "post|a", "0det|a", "L2|a", "beg|beg", "cm|cm"]
LABELS = [*sorted(RELATIONS), *["FIXED", "NSUBJ", "OBJ"] * 4, "JCT", "A-B-C", "OBL-É", "AUX-ROOT"]
WORDS = {"cm|cm": ",", "beg|beg": "‡", "0det|a": "0a"}


@pytest.mark.parametrize(("items", "level"), [(UD_ITEMS, 3), (CLASSIC_ITEMS, 2)])
@given(data=st.data())
def test_any_heads_and_labels_give_a_valid_sentence(items, level, data):
    mor = [*data.draw(st.lists(st.sampled_from(items), max_size=7)), *items[:2], "."]
    size = sum(1 + item.count("~") for item in mor)
    arc = st.tuples(st.integers(0, size), st.sampled_from(LABELS))
    arcs = data.draw(st.lists(arc, min_size=size, max_size=size))
    main = " ".join(WORDS.get(item, "w") for item in mor[:-1]) + " ."
    gra = " ".join(f"{head}|{label}" for head, label in arcs)
    sentence = valid_sentence(chat(main, " ".join(mor), gra), level)
    assert "missing" not in sentence.metadata
    assert sum(isinstance(token["id"], int) for token in sentence) == size


def smallest(shared, language):
    paths = (shared / "data/reference" / language).glob("*.cha")
    return read(min(paths, key=lambda path: path.stat().st_size))


@pytest.mark.parametrize("source", ["eng", "spa", "fra", "zho", "ours", "ud"])
def test_real_files_are_valid(shared, source):
    transcript = smallest(shared, "eng" if source in ("ours", "ud") else source)
    if source in ("ours", "ud"):
        clanmor.load("eng", ud=source == "ud").annotate(transcript)
    treebank = export("conllu", transcript)
    assert ud_errors(treebank, 3 if source == "ud" else 2) == []
    assert ("GraRel" in treebank) == (source not in ("ud", "fra"))  # %gra needed no mending
    tagged = [u for u in transcript.utterances if "|" in (u.tier("%mor") or "")]
    assert treebank.count("# sent_id") >= len(tagged) > 40
    assert tei_errors(export("tei", transcript).encode(), shared) == []


ODD_TRANSCRIPTS = [
    "@Begin\n@End\n",
    "@Languages:\tno_such_code\n@ID:\teng|x|CHI|two|fe\x85male|||A \u200b role|||\n" + chat("hi ."),
    chat("[- spa] xxx sí yyy , www . \x150_900\x15", "co|sí cm|cm ."),
    chat("0 . \x15900_900\x15")
    + chat("a ] b")
    + chat("wa [: water]")
    + chat("he 0is", "pro|he 0cop|be"),
]


@pytest.mark.parametrize("texts", [*zip(ODD_TRANSCRIPTS), ODD_TRANSCRIPTS], ids=range(5))
def test_odd_transcripts_give_valid_tei_whose_pointers_lead_somewhere(shared, texts):
    data = export("tei", *texts).encode()
    assert tei_errors(data, shared) == []
    root = etree.fromstring(data)
    pointers = {value[1:] for value in root.xpath("//@*[starts-with(., '#')]")}
    assert pointers <= set(root.xpath("//@xml:id"))


def test_tei_keeps_gaps_and_times():
    text = chat("xxx more www . \x15100_2500\x15", "qn|more .")
    root = etree.fromstring(export("tei", text).encode())
    u = root.find(".//u", TEI)
    content = [(etree.QName(child).localname, child.get("reason") or child.text) for child in u]
    assert [pair for pair in content if pair[0] != "c"] == [
        ("gap", "unintelligible"),
        ("w", "more"),
        ("gap", "untranscribed"),
        ("pc", "."),
    ]
    times = {f"#{w.get(XML_ID)}": w.get("interval") for w in root.iterfind(".//when", TEI)}
    assert (times[u.get("start")], times[u.get("end")]) == ("100", "2500")
