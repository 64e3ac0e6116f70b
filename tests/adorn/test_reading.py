"""Words, sentences and capitals."""

import pytest

from clanmor.adorn.conventions import load_conventions
from clanmor.errors import GrammarError
from tests.adorn.books import adorned, book, items, tokens, tree


def test_a_word_across_soft_tags_and_a_sentence_across_a_note():
    result = adorned(book("<hi>fox</hi>es<note>Two.</note> hid."))
    fox = 'lemma="fox" pos="n" msd="n|fox-PL"'
    assert result == book(
        f'<hi><w xml:id="a-000010.1" part="I" {fox}>fox</w></hi>'
        f'<w xml:id="a-000010.2" part="F" {fox}>es</w>'
        '<note><w xml:id="a-000040" lemma="two" pos="det:num" msd="det:num|two">Two</w>'
        '<pc xml:id="a-000050" unit="sentence">.</pc></note> '
        '<w xml:id="a-000020" lemma="hide" pos="v" msd="v|hide&amp;PAST">hid</w>'
        '<pc xml:id="a-000030" unit="sentence">.</pc>'
    )


def test_ud():
    result = adorned(book("The <hi>fox</hi>es didn't hide."), ud=True)
    assert [(w.get("lemma"), w.get("pos")) for w in tree(result).iter("{*}w")] == [
        ("the", "det"),
        *[("fox", "noun")] * 2,
        ("do|not", "aux|part"),
        ("hide", "verb"),
    ]
    assert "aux|do-Fin-Ind-Past-P3-irr~part|not" in items(result)


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("Mr. Fox met Dr. Owl. He ran", "Mr. Fox met Dr. Owl .¶ He ran ¶"),
        ("Come at 3 p.m. We eat figs, etc. daily.", "Come at 3 p.m. ¶ We eat figs , etc. daily .¶"),
        ("St. John lives on Elm St. It is big.", "St. John lives on Elm St. ¶ It is big .¶"),
        ("So did I. Then E. B. White came.", "So did I .¶ Then E. B. White came .¶"),
        ("He said no. See No. 5 now.", "He said no .¶ See No. 5 now .¶"),
        ("Ask <abbr>Adv.</abbr> Owl.", "Ask Adv. Owl .¶"),
        ('"Run!" she said. "Go." He went.', '" Run ! " she said .¶ " Go . "¶ He went .¶'),
        ("“Who?” Mr. Fox asked. “Me!” He hid.", "“ Who ? ” Mr. Fox asked .¶ “ Me ! ”¶ He hid .¶"),
        ("<q>Run!</q> Peter said.", "Run ! Peter said .¶"),
        ("It fell (a long way.) Oh! how sad...", "It fell ( a long way . )¶ Oh ! how sad ...¶"),
        ("the dog ran. the cat sat.", "the dog ran .¶ the cat sat .¶"),
        ("It's $3.50--or 1,000?!", "It's $ 3.50 -- or 1,000 ?!¶"),
        ("See www.example.org/a. Go.", "See www.example.org/a .¶ Go .¶"),
        ("'I like dogs' was all.", "' I like dogs ' was all .¶"),
        ("'The dogs' bowl,' he said.", "' The dogs' bowl , ' he said .¶"),
        ("’Tis James’ goin’ rock ’n’ roll.", "’Tis James’ goin’ rock ’n’ roll .¶"),
        ("A well-known red-and-green hat.", "A well-known red - and - green hat .¶"),
        ("<head>A</head><p>two<list><item>six</item></list>ten</p>", "A ¶ two ¶ six ¶ ten ¶"),
        ("<lg><l>The fox</l><l>Ran home.</l></lg>", "The fox Ran home .¶"),
        ("<s>Oh. Yes.</s> * *", "Oh . Yes .¶ * *"),
    ],
)
def test_words_and_sentences(body, expected):
    assert tokens(adorned(book(body))) == expected


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("The fox hid.", "det:art|the n|fox v|hide&PAST"),
        ("Rabbits hid.", "n|rabbit-PL v|hide&PAST"),
        ("Owl hid. I saw Owl.", "n:prop|Owl v|hide&PAST pro:sub|I v|see&PAST n:prop|Owl"),
        ("Jack hid.", "n:prop|Jack v|hide&PAST"),
        ("<name>Badger</name> hid.", "n:prop|Badger v|hide&PAST"),
        ('He said, "The end."', "pro:sub|he v|say&PAST det:art|the n|end"),
        ("<lg><l>He hid</l><l>The egg.</l></lg>", "pro:sub|he v|hide&PAST det:art|the n|egg"),
        ("<head>A Tale Of Mr. Fox</head>", "det:art|a n|tale prep|of n:prop|Mr n:prop|Fox"),
        ("I SAW A FOX!", "pro:sub|I v|see&PAST det:art|a n|fox"),
        ("the 21st egg of 3 ﬁgs", "det:art|the adj|21st n|egg prep|of det:num|3 n|fig-PL"),
        ("a cafe\u0301 &amp; a zorp", "det:art|a n|café coord|and det:art|a ?|zorp"),
        ('<foreign>a</foreign> <hi xml:lang="fr">b</hi> eggs', "L2|a L2|b n|egg-PL"),
        ('eggs <foreign xml:lang="en-GB">hid</foreign>', "n|egg-PL v|hide&PAST"),
        ("the<lb/>fox", "det:art|the n|fox"),
    ],
)
def test_items(body, expected):
    assert items(adorned(book(body))) == expected


@pytest.mark.parametrize(
    ("body", "pieces"),
    [
        ("ba<lb/>dgers", "ba dgers"),
        ("bad-\n  <lb/>gers", "bad- gers"),
        ('bad\n  <pb break="no"/><fw>1</fw>\n<lb break="no"/> gers', "bad gers"),
        ("b<hi>adg</hi>ers", "b adg ers"),
        ("badg<note>1</note>ers", "badg ers"),
        ("<c>B</c>ad<!-- x -->g&#101;r\xads", "Badger\xads"),
    ],
)
def test_the_pieces_of_a_word(body, pieces):
    words = [w for w in tree(adorned(book(body))).iter("{*}w") if w.text != "1"]
    assert " ".join("".join(w.itertext()) for w in words) == pieces
    assert {w.get("msd") for w in words} == {"n|badger-PL"}
    expected = {1: [None], 2: ["I", "F"], 3: ["I", "M", "F"]}[len(words)]
    assert [w.get("part") for w in words] == expected


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("<choice>\n<sic>foks</sic>\n<corr>fox</corr>\n</choice>es", "?|fokses n|fox-PL n|fox-PL"),
        ("<app><lem>fox</lem><rdg>egg</rdg></app>", "n|fox n|egg"),
        ("<subst><del>egg</del><add>fox</add></subst>", "n|egg n|fox"),
        ("<del>egg</del><add>fox</add>", "n|egg n|fox"),
    ],
)
def test_each_variant_is_read_in_the_sentence(body, expected):
    result = adorned(book(f"The {body} hid."))
    assert items(result) == f"det:art|the {expected} v|hide&PAST"
    assert tokens(result).count("¶") == 1


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[title]\nMr.", 'Did you mean "titles"'),
        ("[titles]\nMr", "2: .* has no full stop"),
        ("[numbers]\n#", "2: .* is not a form and its word"),
        ("@Begin\n[titles]\nMr.", "damaged"),
    ],
)
def test_broken_conventions_are_refused(tmp_path, text, message):
    (tmp_path / "adorn.cut").write_text(text, "utf-8")
    with pytest.raises(GrammarError, match=message):
        load_conventions(tmp_path / "adorn.cut")
