import pytest

from clanmor.chat.transcript import Transcript


@pytest.mark.parametrize(
    ("header", "codes"),
    [
        ("@Languages:\teng, spa", "eng spa"),
        ("@Languages:\tENG spa", "eng spa"),
        ("@Languages:\tEnglish", "eng"),
        ("@Languages:\tAmerican English and Español", "eng spa"),
        ("@Languages:\tEnglish (UK), wbp", "eng wbp"),
        ("@Languages:\tes-MX; en_US", "spa eng"),
        ("@Languages:\tWarlpiri, English", "warlpiri eng"),
        ("@Language:\tyue, eng", "yue eng"),
        ("@Language of CHI:\tspa", ""),
    ],
)
def test_languages_as_people_name_them(header, codes):
    assert Transcript(f"{header}\n*CHI:\thi .\n").languages == codes.split()
