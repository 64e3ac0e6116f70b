import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from clanmor.chat import mainline
from clanmor.chat.alignment import align_utterance, as_counted
from clanmor.chat.slips import plain, reading
from clanmor.chat.transcript import Transcript, read
from clanmor.chat.utterance import Utterance

# The line, its words as meant, and what its notice says; no notice for ordinary punctuation.
LINES = [
    ("more juice . 1200_2400", "more juice .", "without the marks of a bullet"),
    ("all gone . ·2500_3100·", "all gone .", "without the marks of a bullet"),
    ("all gone .•0_3100•", "all gone .", "without the marks of a bullet"),
    ("hi . 1:23", "hi .", "without the marks of a bullet"),
    ("he saw Mr. Fox .", "he saw Mr. Fox .", None),
    ("I saw the Dr.", "I saw the Dr. .", None),
    ("at five p.m. J. Fox left the U.S.", "at five p.m. J. Fox left the U.S. .", None),
    ("well... no .", "well no .", None),
    ("well . . . no .", "well no .", None),
    ("well…no .", "well no .", None),
    ("well... [+ bch]", "well +...", None),
    ("what?!", "what ?", None),
    ("we fell. it hurt.", "we fell . it hurt .", "two sentences count as one"),
    ("so did I. Then we left.", "so did I . Then we left .", "two sentences count as one"),
    ("I went (laughs) home .", "I went home .", '"&=laughs"'),
    ("no (child laughs loudly) .", "no .", '"&=child:laughs:loudly"'),
    ("no (2 sec) .", "no .", "[% ...]"),
    ("Speaker 1: hi .", "hi .", "speaker's label"),
    ("((door slams)) hi .", "hi .", '"&=door:slams"'),
    ("*giggles* hi {points} <noise> .", "hi .", '"&=giggles"'),
    ("we saw XX there .", "we saw there .", '"xxx"'),
    ("we saw [inaudible] <unk> .", "we saw .", '"xxx"'),
    ("we saw X there .", "we saw X there .", '"xxx"'),
    ("(um) yes .", "yes .", '"&-um"'),
    ("(he go) he went .", "he went .", '"<he go> [//]"'),
    ("(the) the dog .", "the dog .", '"the [/]"'),
    ("I know (a) good one .", "I know a good one .", "0a"),
    ("he *is big .", "he big .", '"0is"'),
    ("a b* ball .", "a ball .", '"&+b"'),
    ("I wa- want it .", "I wa- want it .", '"&+wa"'),
    ("he run/ing .", "he runing .", "SALT"),
    ('he said "come here" to me .', "he said come here to me .", None),
    ('he said "come here."', "he said come here .", None),
    ("he said 'don't go' to me .", "he said don't go to me .", None),
    ("il a dit «non» .", "il a dit non .", None),
    ("it—no -- that .", "it no that .", None),
    ("pero ¿qué es?", "pero qué es ?", None),
    ("¡ay!", "ay !", None),
    ("你好，妈妈。", "你好 , 妈妈 .", None),
    ("यह\u2009घर है।", "यह घर है .", None),
    ("my ［／］ my cup .", "my cup .", "full-width"),
    ("my [ / ] my cup .", "my cup .", '"[/]"'),
    ("I goed [:went] .", "I went .", '"[: went]"'),
    ("[-spa] hola .", "hola .", '"[- spa]"'),
    ("&- um yes .", "yes .", "Delete the space"),
    ("Tom & Jerry .", "Tom Jerry .", "Spell the word out"),
    ("THE DOG IS BIG .", "THE DOG IS BIG .", "--fold-capitals"),
    ("I want [/] I want it .", "I I want it .", '"<I want> [/]"'),
]
SOUND = [
    '+" he said (..) hi [=! "x"... y] &=laughs +"/.',
    "<yes> [<] (be)cause 3.5 ba.na@u +..? \x151200_2400\x15",
    "'cause he's goin' to the dogs' house .",
    "&{l=laughs no &}l=laughs t-shirt &*MOT:yeah (1.5) a [: b] [:: c] [* p:n] [!!] ok. [+ IMIT]",
    "<I want> [/] I want it, Mr Fox +//.",
]


def transcript(*lines):
    return Transcript("".join(f"*CHI:\t{line}\n" for line in lines))


def notices(*lines, literal=False):
    found = reading.survey(transcript(*lines).utterances, "a.cha", literal=literal)
    return list(map(str, found.notices))


@pytest.mark.parametrize(("line", "words", "notice"), LINES)
def test_a_line_is_read_as_it_was_meant(line, words, notice):
    assert " ".join(mainline.words(reading.as_meant(line))) == words
    [*said] = notices(line)
    assert (notice in said[0] and said[0].startswith("a.cha:1: ")) if notice else not said


@pytest.mark.parametrize("line", [line for line, _, _ in LINES])
def test_a_literal_reading_changes_nothing_and_always_gets_a_notice(line):
    found = reading.survey(transcript(line).utterances, "a.cha", literal=True)
    assert found.lines == [line]
    assert found.notices


@pytest.mark.parametrize("line", SOUND)
def test_chat_is_left_alone(line):
    assert reading._examine(line) == (line, ())


def test_one_notice_lists_the_lines_of_a_kind():
    [notice] = notices("fine .", *["a (laughs) ."] * 9)
    assert notice.startswith("a.cha:2: ")
    assert notice.endswith("Likewise lines 3, 4, 5, 6, 7 and 3 more.")


def test_real_transcripts_get_hardly_a_notice(shared):
    paths = sorted((shared / "data" / "reference").glob("*/*.cha"))
    lines = [utterance.main for path in paths for utterance in read(path).utterances]
    assert len(lines) > 3000
    assert [line for line in lines if reading.as_meant(line) != line] == []
    assert sum(map(bool, map(reading.slips, lines))) < len(lines) / 500


PIECES = sorted({piece for line in [*SOUND, *(row[0] for row in LINES)] for piece in line.split()})


def test_the_quick_search_misses_no_slip():
    reached = []

    @settings(max_examples=400)
    @given(st.lists(st.sampled_from(PIECES), min_size=1, max_size=3).map(" ".join))
    def check(line):
        meant, found = reading._examine(line)
        reached.append(bool(found))
        assert (reading.as_meant(line), reading.slips(line)) == (meant, found)

    check()
    assert sum(reached) > 50


def test_plain_lines_are_read_as_any_other():
    chance = random.Random(0)
    usual = ["a", "I", "Kim's", "(be)cause", "&-um", "(.)", "xxx", "no:@c", ",", "[: that]", "[//]"]
    ends = [" .", " ?", " +...", " . \x151_2\x15", " .\n\t\x151_2\x15", "", "."]

    def piece():
        if chance.random() < 0.2:
            return "".join(chance.choices("axXAI'()-+_:@&=0é", k=chance.randint(1, 4)))
        return chance.choice(usual if chance.random() < 0.8 else PIECES)

    lines = [
        " ".join(piece() for _ in range(chance.randint(1, 5))) + chance.choice(ends)
        for _ in range(20_000)
    ]
    words, others = plain.plain_words(lines)
    assert 5000 < len(others) < 15_000
    for place in set(range(len(lines))) - set(others):
        line = lines[place]
        assert (words[place], reading.slips(line)) == (mainline.words(line), ()), line


@pytest.mark.parametrize("line", ["a\x1cb .", "a\x1d .", "a\x1e[/] .", "a " * 3000])
def test_a_line_that_could_mislead_is_not_plain(line):
    assert 1 in plain.plain_words(["hi .", line])[1]


@pytest.mark.parametrize(
    ("main", "mor", "words", "counted"),
    [
        ("juice . 12_24", "n|juice . ?|12_24", "juice . 12_24", "n|juice ."),
        ("juice . 12_24", "n|juice .", "juice .", "n|juice ."),
        ("Mr. Fox .", "n:prop|Mr . n:prop|Fox .", "Mr . Fox .", "n:prop|Mr n:prop|Fox ."),
        ("Mr. Fox .", "n:prop|Mr. n:prop|Fox .", "Mr. Fox .", "n:prop|Mr. n:prop|Fox ."),
        ("go (laughs) .", "v|go v|laugh-3S .", "go laughs .", "v|go ."),
        ("it—no XX .", "?|it—no n:prop|XX .", "it—no XX .", "?|it—no n:prop|XX ."),
        ("see XX .", "v|see n:prop|XX .", "see XX .", "v|see ."),
    ],
)
def test_tiers_of_either_reading_line_up_and_count_alike(main, mor, words, counted):
    pairs = align_utterance(Utterance(f"*CHI:\t{main}\n"), mor.split())
    assert " ".join(token.text for token, _ in pairs) == words
    assert " ".join(as_counted(main, mor.split())[1]) == counted
