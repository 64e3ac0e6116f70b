import pytest

from clanmor.chat.transcript import Participant, Transcript
from clanmor.measures.speakers import age_in_months, id_fields
from clanmor.measures.tasks import tasks_of


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_tasks(newline):
    lines = (
        "@G:\tplay|*|@G: story|*|@Bg:\tlunch|*|@Bg:\tsong|*|@Eg:\tSong|*|@Eg|*|@Gender:\tx|*|@G|*"
    )
    text = lines.replace("*", "*CHI:\thi .").replace("|", newline)
    assert tasks_of(Transcript(text)) == [
        *(("play",), ("story",), ("lunch",), ("lunch", "song"), ("lunch",), (), (), ("unnamed",))
    ]


def test_id_fields():
    fields = id_fields(
        Participant("CHI", id="eng|Brown|CHI|2;3.04|male|typical|MC|Target_Child|||")
    )
    assert (fields.corpus, fields.sex, fields.ses, fields.custom) == ("Brown", "male", "MC", "")
    assert set(id_fields(Participant("CHI"))) == {""}


def test_age_in_months():
    assert list(map(age_in_months, ["2;03.04", "7;", "2;06.", "", "two"])) == [
        *(27.13, 84, 30, None, None)
    ]
