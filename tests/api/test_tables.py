import json

import pandas
import pytest

import clanmor

TAGGED = """@Participants:\tCHI Ann Target_Child, MOT Mother
@ID:\teng|x|CHI|2;06.|female|||Target_Child|||
*CHI:\tit's dogs .
%mor:\tpro|it~cop|be&3S n|dog-PL .
*MOT:\tyes .
%mor:\tco|yes .
"""


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "a.cha").write_text(TAGGED, "utf-8")
    (tmp_path / "b.cha").write_text("*CHI:\tthe ponies walk .\n", "utf-8")
    return tmp_path


def test_a_folder_becomes_a_data_frame(folder, trained_min):
    with pytest.warns(UserWarning, match="b.cha: .* tagged in memory"):
        frame = pandas.DataFrame(clanmor.measure(folder, grammar=trained_min))
    assert frame.mlu_morphemes.tolist() == [4, 1, 4]
    assert frame.age_months.dtype == float
    assert frame.tiers.tolist() == ["%mor", "%mor", "in memory"]


def test_the_rows_are_the_commands(folder, run):
    printed = run("measure", folder / "a.cha", "--to", "json", "--count", "capped").out
    assert clanmor.measure([folder / "a.cha"], count="capped") == json.loads(printed)


@pytest.mark.filterwarnings("ignore")
def test_a_transcript_in_memory_is_not_changed(folder, trained_min):
    transcript = clanmor.read(folder / "b.cha")
    (row,) = clanmor.measure(transcript, per="utterance", grammar=trained_min)
    assert (row["line"], row["morphemes"]) == (1, 4)
    assert len(clanmor.words(transcript, grammar=trained_min)) == 3
    assert "%mor" not in str(transcript)


def test_words(folder, trained_min):
    frame = pandas.DataFrame(clanmor.words(folder / "*.cha", speakers="CHI", grammar=trained_min))
    assert frame.stem.tolist() == ["it", "be", "dog", "the", "pony", "walk"]
    assert frame.relation.tolist()[-2:] == ["SUBJ", "ROOT"]
    assert frame.morphemes.sum() == 8


@pytest.mark.parametrize("function", [clanmor.measure, clanmor.words])
def test_mistakes_are_pointed_out(folder, function):
    with pytest.raises(clanmor.ClanmorError, match="no such file"):
        function([folder, "nowhere.cha"])
    with pytest.warns(UserWarning, match='No speaker has the code "CH"'):
        assert function(folder, speakers=["CH"]) == []


def test_an_unknown_count_is_refused(folder):
    with pytest.raises(clanmor.ClanmorError, match="classic, capped, brown"):
        clanmor.measure(folder, count="new")
