import csv
import io
import json
from xml.etree import ElementTree

import conllu
import pytest
from hypothesis import given
from hypothesis import strategies as st

from clanmor.chat.transcript import Transcript, read
from clanmor.check.report import check_transcript
from clanmor.export.analysis import analyse
from clanmor.export.formats import FORMATS, UTTERANCE_TABLE
from clanmor.export.html.view import ViewedFile, page
from clanmor.export.table import word_rows

TEI = {"": "http://www.tei-c.org/ns/1.0"}
HEAD = (
    "@Languages:\teng\n@Participants:\tCHI Ann Target_Child\n"
    "@ID:\teng|x|CHI|2;03.15||||Target_Child|||\n"
)


def chat(main, mor=None, gra=None, speaker="CHI"):
    tiers = {f"*{speaker}": main, "%mor": mor, "%gra": gra}
    return "".join(f"{name}:\t{body}\n" for name, body in tiers.items() if body is not None)


def export(name, *utterances):
    chosen = UTTERANCE_TABLE if name == "utterances" else FORMATS[name]
    return "".join(chosen.write([analyse(Transcript(HEAD + "".join(utterances)), "a.cha")]))


def rows(text, columns=None):
    found = list(csv.DictReader(io.StringIO(text, newline="")))
    return [tuple(row[name] for name in columns.split()) for row in found] if columns else found


def utterance_record(*tiers):
    return json.loads(export("json", chat(*tiers)))["files"][0]["utterances"][0]


@pytest.mark.parametrize(
    ("main", "mor", "expected"),
    [
        ("goggy [: dog] ran .", "n|dog v|run&PAST .", "goggy/dog/dog ran/ran/run"),
        ("lemme [: let me] see .", "v|let pro|me v|see .", "lemme/let/let lemme/me/me see/see/see"),
        ("my [/] my cup .", "det|my n|cup .", "my/my/my cup/cup/cup"),
        ("I want [/-] go home .", "pro|I v|go adv|home .", "I/I/I go/go/go home/home/home"),
        (
            "+< the cat [/] the cat xx .",
            "det|the det|the n|cat .",
            "the/the/the the/the/the cat/cat/cat",
        ),
        ("he 0is big .", "pro|he adj|big .", "he/he/he big/big/big"),
        ("he 0is big .", "pro|he 0cop|be adj|big .", "he/he/he /is/be big/big/big"),
        ("&baba milk .", "n|milk .", "milk/milk/milk"),
        ("<dat goggy> [: that dog] .", "det|that n|dog .", "dat/that/that goggy/dog/dog"),
        ("wa [: water] wa [: water] .", "n|water n|water .", "wa/water/water wa/water/water"),
    ],
)
def test_every_format_puts_each_analysis_on_its_word(main, mor, expected):
    triples = [tuple(word.split("/")) for word in expected.split()]
    assert rows(export("csv", chat(main, mor)), "spoken target stem") == triples

    record = utterance_record(main, mor)
    pairs = zip(record["words"], record["mor"]["items"], strict=True)
    assert [(w["spoken"], w["target"], i["main"]["lemma"]) for w, i in pairs] == triples

    (sentence,) = conllu.parse(export("conllu", chat(main, mor)))
    lemmas = [token["lemma"] for token in sentence if isinstance(token["id"], int)]
    assert lemmas == [*(stem for *_, stem in triples), "."]

    root = ElementTree.fromstring(export("tei", chat(main, mor)))
    targets = {c.find("orig/w", TEI): c[1].text for c in root.iterfind(".//choice", TEI)}
    found = [
        (w.text or "", *pair)
        for w in root.iterfind(".//w", TEI)
        for pair in zip(targets.get(w, w.text).split(), w.get("lemma").split("|"), strict=True)
    ]
    assert found == triples


def test_a_row_for_each_word_and_clitic():
    tiers = (
        "oh , it's untied . \x15100_2500\x15",
        "co|oh cm|cm pro|it~aux|be&3S un#part|tie-PASTP=loose .",
    )
    gra = "1|5|COM 2|1|LP 3|5|SUBJ 4|5|AUX 5|5|ROOT 6|5|PUNCT"
    text = export("csv", chat(*tiers, gra))
    assert rows(
        text, "word index clitic class affixes gloss morphemes head head_stem relation"
    ) == [
        ("1", "1", "", "co", "", "", "1", "5", "tie", "COM"),
        ("2", "3", "", "pro", "", "", "1", "5", "tie", "SUBJ"),
        ("2", "4", "post", "aux", "&3S", "", "1", "5", "tie", "AUX"),
        ("3", "5", "", "part", "un# PASTP", "loose", "3", "0", "", "ROOT"),
    ]
    assert set(rows(text, "file utterance line speaker role age age_months start_ms end_ms")) == {
        ("a.cha", "1", "4", "CHI", "Target_Child", "2;03.15", "27.49", "100", "2500")
    }


def test_what_does_not_line_up_is_left_out_and_the_rest_kept():
    text = export(
        "csv",
        chat("big dog .", "n|dog .", "1|0|ROOT 2|1|PUNCT"),
        chat("cat .", "n|cat .", "1|0|ROOT"),
        chat("cow .", "n|cow ?", "1|0|ROOT 2|1|PUNCT"),
    )
    assert rows(text, "spoken class head") == [
        ("big", "", ""),
        ("dog", "", ""),
        ("cat", "n", ""),
        ("cow", "n", "0"),
    ]


def test_gold_tiers_serve_where_there_is_no_mor():
    text = export("csv", "*CHI:\tgo .\n%trn:\tv|go .\n%xgrt:\t1|0|ROOT 2|1|PUNCT\n")
    assert rows(text, "class relation") == [("v", "ROOT")]


@pytest.mark.parametrize("name", ["csv", "utterances"])
@pytest.mark.parametrize("start", ["=", "+", "-", "@", "＝"])
def test_no_cell_is_a_formula(name, start):
    bad = f"{start}SUM"
    tiers = f"{bad} a [% x;{bad}] .", f"{bad}|{bad} n|a={bad} .", f"1|0|{bad} 2|1|X 3|1|Y"
    text = export(name, chat(*tiers, speaker=bad), chat("a .", f"{bad}|{bad}-PL .", speaker=bad))
    assert f"'{bad}" in text
    for delimiter in ",;":
        cells = [c for row in csv.reader(io.StringIO(text), delimiter=delimiter) for c in row]
        assert not [cell for cell in cells if cell.lstrip().startswith(tuple("=+-@＝"))]


@pytest.mark.parametrize(
    ("main", "mor", "counts"),
    [
        (
            "&-um the [/] the dogs ran , Kim .",
            "det|the n|dog-PL v|run&PAST cm|cm n:prop|Kim .",
            "1 4 5",
        ),
        ("don't untie sunhats .", "mod|do~neg|not un#v|tie n|+n|sun+n|hat-PL .", "1 3 7"),
        ("he 0is big .", "pro|he 0cop|be adj|big .", "1 2 2"),
        ("more xxx .", "qn|more .", "0 0 0"),
        ("more yyy .", "qn|more unk|yyy .", "0 0 0"),
        ("xxx [/] more .", "qn|more .", "1 1 1"),
        ("more . [+ mlue]", "qn|more .", "0 0 0"),
        ("&=laughs .", None, "0 0 0"),
        ("more juice .", "qn|more .", "1 1 1"),
        (
            "I ate cookies .",
            "pron|I-Prs-Nom-S1 verb|eat-Fin-Ind-Past-S1-irr noun|cookie-Plur-Acc .",
            "1 3 4",
        ),
        ("big men .", "adj|big-S1 noun|man-Plur .", "1 2 3"),
    ],
)
def test_mlu_counts(main, mor, counts):
    found = rows(export("utterances", chat(main, mor)), "mlu_utterances mlu_words mlu_morphemes")
    assert found == [tuple(counts.split())]


def test_an_interrupted_utterance_that_is_resumed_counts_once():
    text = export(
        "utterances",
        chat("I want +/.", "pro|I v|want +/."),
        chat("what ?", "pro|what ?", speaker="MOT"),
        chat("+, juice .", "n|juice ."),
        chat("+, now .", "adv|now ."),
    )
    assert rows(text, "mlu_utterances mlu_words") == [
        ("1", "2"),
        ("1", "1"),
        ("0", "1"),
        ("1", "1"),
    ]
    assert rows(text)[0]["mor"] == "pro|I v|want +/."


@pytest.mark.parametrize(
    ("word", "item", "forms"),
    [
        ("it's", "pro|it~cop|be&3S", ["it", "'s"]),
        ("don't", "mod|do~neg|not", ["do", "n't"]),
        ("shouldn't've", "mod|should~neg|not~aux|have", ["should", "n't", "'ve"]),
        ("l'ami", "det|le$n|ami", ["l'", "ami"]),
        ("gonna", "part|go-PRESP~inf|to", ["go", "to"]),
        ("lemme [: let me]", "v|let pro|me", ["let", "me"]),
    ],
)
def test_multiword_tokens(word, item, forms):
    (sentence,) = conllu.parse(export("conllu", chat(f"{word} .", f"{item} .")))
    assert sentence[0]["id"] == (1, "-", len(forms))
    assert [token["form"] for token in sentence] == [word.split()[0], *forms, "."]


def test_conllu_trees():
    tiers = "cats sat .", "noun|cat verb|sit .", "1|2|NSUBJ-PASS 2|2|ROOT 3|2|PUNCT"
    (sentence,) = conllu.parse(export("conllu", chat(*tiers), chat("xxx .")))
    assert [(token["upos"], token["head"], token["deprel"]) for token in sentence] == [
        ("NOUN", 2, "nsubj:pass"),
        ("VERB", 0, "root"),
        ("PUNCT", 2, "punct"),
    ]
    assert sentence.metadata["speaker_role"] == "Target_Child"


@pytest.mark.parametrize(
    ("item", "features"),
    [
        ("noun|cookie-Plur-Acc", "Number=Plur"),
        ("noun|thing-Ger", "_"),
        ("noun|t-shirt-Plur", "Number=Plur"),
        ("noun|cat-Number=Plur", "Number=Plur"),
        ("aux|be-Fin-Ind-Past-S3-irr", "Mood=Ind|Number=Sing|Person=3|Tense=Past|VerbForm=Fin"),
        ("verb|look-Fin-Imp-S", "Mood=Imp|VerbForm=Fin"),
        ("verb|dire-Fin-Ind-Imp-P1", "Mood=Ind|Number=Plur|Person=1|Tense=Imp|VerbForm=Fin"),
        ("verb|run-Part-Pres-S", "Tense=Pres|VerbForm=Part"),
        ("pron|we-Prs-Acc-reflx-P1", "Case=Acc|Number=Plur|Person=1|PronType=Prs|Reflex=Yes"),
        ("pron|my-Prs-Gen-S1", "Case=Gen|Number=Sing|Person=1|Poss=Yes|PronType=Prs"),
        ("pron|this-Dem-S1", "Number=Sing|PronType=Dem"),
        ("pron|something-Ind-S1", "PronType=Ind"),
        ("pron|wat-Int,Rel", "PronType=Int,Rel"),
        ("det|a-Ind-Art", "Definite=Ind|PronType=Art"),
        ("det|some-Def-Ind", "Definite=Def|PronType=Ind"),
        ("adj|good-Cmp-S1", "Degree=Cmp"),
    ],
)
def test_ud_features(item, features):
    line = export("conllu", chat("word .", f"{item} .")).splitlines()[-3]
    assert line.split("\t")[5] == features


def test_json_of_ud_items():
    record = utterance_record("it's cats .", "pron|it~aux|be-Fin-S3 noun|cat-Number=Plur .")
    assert record["mor"] == {
        "tier_type": "Mor",
        "items": [
            {
                "main": {"pos": "pron", "lemma": "it", "features": []},
                "post_clitics": [{"pos": "aux", "lemma": "be", "features": ["Fin", "S3"]}],
            },
            {"main": {"pos": "noun", "lemma": "cat", "features": ["Number=Plur"]}},
        ],
        "terminator": ".",
    }


def test_json_of_classic_items():
    (item,) = utterance_record("word .", "det|le$re#n|+v|a+n|b&m-PL=c^co|d .")["mor"]["items"]
    assert item == {
        "pre_clitics": [{"pos": "det", "lemma": "le", "features": []}],
        "main": {
            "pos": "n",
            "lemma": "a+b",
            "features": ["m", "PL"],
            "prefixes": ["re"],
            "suffixes": ["PL"],
            "fused": ["m"],
            "gloss": "c",
            "compound": [{"pos": "v", "lemma": "a"}, {"pos": "n", "lemma": "b"}],
        },
        "alternatives": [{"main": {"pos": "co", "lemma": "d", "features": []}}],
    }


def test_tei_elements():
    text = export("tei", chat("no , it's .", "co|no cm|cm pro|it~cop|be&3S ."), chat("go", "v|go"))
    assert [line.strip() for line in text.splitlines() if line.startswith("  ")] == [
        '<w lemma="no" pos="co" msd="co|no" xml:id="a-000010">no</w>',
        '<pc xml:id="a-000020">,</pc>',
        "<c> </c>",
        """<w lemma="it|be" pos="pro|cop" msd="pro|it~cop|be&amp;3S" """
        """xml:id="a-000030">it's</w>""",
        '<pc unit="sentence" xml:id="a-000040">.</pc>',
        '<w lemma="go" pos="v" msd="v|go" xml:id="a-000050">go</w>',
        '<pc unit="sentence" xml:id="a-000060"/>',
    ]


def soup(*pieces):
    return st.lists(st.sampled_from([*pieces, " ", " ", " "]), max_size=12).map("".join)


ODD = [*"\"'&<>\\_=#\x01\x0b\x15\x85\u2028\uffff中"]
MAINS = soup("cat ", "it's ", "0is ", "xxx ", "[: a b] ", "[/] ", ", ", ". ", "+... ", "]", *ODD)
MORS = soup("n|cat ", "noun|a-Plur ", "0v|be ", "cm|cm ", "bq|bq ", ". ", "n|", *"|~$^+-", *ODD)
GRAS = soup("1|0|ROOT ", "2|1|X ", "3|3|Y ", "1", "|", *ODD)


@given(MAINS, MORS, GRAS, st.booleans())
def test_any_tiers_give_valid_documents(main, mor, gra, force_alignment):
    if force_alignment:
        main = "it's " * len(mor.split())
    text = chat(main, mor, gra) + f"%trn:\t{mor}\n"
    check_transcript(Transcript(text))
    assert page([ViewedFile(Transcript(text), "a.cha")]).count("</script>") == 2
    assert len(json.loads(export("json", text))["files"][0]["utterances"]) == 1
    assert len(ElementTree.fromstring(export("tei", text)).findall(".//u", TEI)) == 1
    assert all(None not in [*row, *row.values()] for row in rows(export("csv", text)))
    assert len(rows(export("utterances", text))) == 1
    for sentence in conllu.parse(export("conllu", text)):
        ids = [token["id"] for token in sentence if isinstance(token["id"], int)]
        assert ids == list(range(1, len(ids) + 1))


@pytest.mark.parametrize("language", ["eng", "spa", "fra", "zho"])
def test_real_files_agree_with_the_scorer(shared, score, language):
    path = min((shared / "data/reference" / language).glob("*.cha"), key=lambda p: p.stat().st_size)
    document = analyse(read(path), path.name)
    tiers = [utterance["%mor"] for utterance in score.utterances(path) if "%mor" in utterance]
    by_word, by_utterance = (
        rows("".join(chosen.write([document]))) for chosen in (FORMATS["csv"], UTTERANCE_TABLE)
    )
    totals = [sum(int(row["morphemes"] or 0) for row in found) for found in (by_word, by_utterance)]
    assert totals[0] == totals[1]
    with (shared / "data/measures/reference.tsv").open(encoding="utf-8") as table:
        clan = [row for row in csv.DictReader(table, delimiter="\t") if row["file"] == path.name]
    assert sum(int(row["mlu_morphemes"]) for row in by_utterance) == sum(
        int(row["morphemes_2024"]) for row in clan
    )
    sentences = conllu.parse("".join(FORMATS["conllu"].write([document])))
    analysed = sum(token["lemma"] != "_" for sentence in sentences for token in sentence)
    assert analysed == sum(
        len(score.chunks(i)) for t in tiers if any(map(score.is_word, t)) for i in t
    )


SESSION = (
    "@Languages:\teng, spa\n@ID:\teng|x|CHI|2;03.15|female|late talker||Target_Child|||\n"
    + chat("dog .", "n|dog .")
    + "@Bg:\tplay\n@G:\t=book\n"
    + chat("[- spa] perro .", "noun|perro-Masc .")
    + "@Eg:\tplay\n"
    + chat("cat .")
)
SETTINGS = [("classic", "eng", ""), ("ud", "spa", "play;' =book"), ("", "eng", "")]


@pytest.mark.parametrize(
    ("chosen", "last"), [(FORMATS["csv"], "relation"), (UTTERANCE_TABLE, "mlu_morphemes")]
)
def test_the_setting_comes_after_the_other_columns(chosen, last):
    text = "".join(chosen.write([analyse(Transcript(SESSION), "a.cha")]))
    assert text.splitlines()[0].endswith(f",{last},scheme,language,task,sex,group")
    found = rows(text, "scheme language task sex group")
    assert found == [(*setting, "female", "late talker") for setting in SETTINGS]


def test_the_setting_in_json():
    text = "".join(FORMATS["json"].write([analyse(Transcript(SESSION), "a.cha")]))
    (file,) = json.loads(text)["files"]
    assert [(u["scheme"], u["language"], u["task"]) for u in file["utterances"]] == [
        ("classic", "eng", None),
        ("ud", "spa", "play; =book"),
        (None, "eng", None),
    ]
    assert [(p["sex"], p["group"]) for p in file["participants"]] == [("female", "late talker")]


def test_word_rows_can_be_plain_values():
    document = analyse(Transcript(SESSION), "=a.cha")
    assert {next(iter(row)) for row in word_rows(document, text=str)} == {"=a.cha"}
    assert {next(iter(row)) for row in word_rows(document)} == {"'=a.cha"}


@pytest.mark.parametrize("mor", ["n:prop|Mr. n:prop|Fox .", "n:prop|Mr . n:prop|Fox ."])
def test_a_slip_is_exported_as_it_was_tagged(mor):
    assert rows(export("csv", chat("Mr. Fox .", mor)), "class") == [("n:prop",)] * 2
