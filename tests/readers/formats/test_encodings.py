import pytest

RUSSIAN = ("Школа № 5", "Гимназия имени Пушкина", "Лицей Восток")
JAPANESE = ("さくら小学校", "東京第一中学校", "青葉高等学校")


def table(names):
    rows = (f"s{number},{name},2015,130,31\n" for number, name in enumerate(names))
    return "id,name,year,total,white\n" + "".join(rows)


@pytest.mark.parametrize(
    ("names", "encoding", "said"),
    [
        (RUSSIAN, "cp1251", "Cyrillic"),
        (RUSSIAN, "cp866", "Cyrillic"),
        (RUSSIAN[1:], "koi8-r", "Cyrillic"),
        (tuple(map(str.upper, RUSSIAN)), "cp1251", "Cyrillic"),
        (("Київська гімназія", "Ліцей Єдність"), "cp1251", "Cyrillic"),
        (JAPANESE, "shift_jis", "Japanese"),
        (JAPANESE, "euc_jp", "Japanese"),
        (("北京第一小学", "育才中学", "实验学校"), "gbk", "Simplified Chinese"),
        (("臺北市立建國中學", "中正國小"), "big5", "Traditional Chinese"),
        (("서울초등학교", "한빛중학교"), "euc_kr", "Korean"),
        (("Peña Blanca", "José Martí", "Conceição"), "cp1252", "Windows-1252"),
        (("Oak\xa0\xa0\xa0\xa0\xa0\xa0\xa0\xa0Park",), "cp1252", "Windows-1252"),
        (("St. Mary’s", "“†”", "A ––– B", "ÉÉ"), "cp1252", "Windows-1252"),
    ],
)
def test_a_code_page_is_recognized_and_named(read, names, encoding, said):
    schools = read(table(names).encode(encoding)).dataset.schools
    assert schools.units.names == names
    assert any(f"Read the text as {said}" in note for note in schools.provenance.notes)


def test_names_far_down_a_file_are_found(read):
    names = ("Oak School " * 20,) * 2_000 + RUSSIAN
    assert set(RUSSIAN) < set(read(table(names).encode("cp1251")).dataset.schools.units.names)


def test_one_pasted_letter_does_not_turn_utf8_into_a_code_page(read):
    data = table(RUSSIAN).encode() + "z,Peña,2015,9,1".encode("cp1252")
    assert read(data).dataset.schools.units.names == (*RUSSIAN, "Peña")


def test_the_option_overrules_the_guess(read):
    schools = read(table(["Łódź"]).encode("cp1250"), encoding="cp1250").dataset.schools
    assert (schools.units.names, schools.provenance.notes) == (("Łódź",), ())
