def test_a_capacity_with_a_point_for_its_thousands_is_no_fraction(read):
    table = "id;year;total;white;capacity\na;2020;1.200;400;1.500\nb;2020;1.100;300;2.000\n"
    assert read(table).dataset.schools.extras["capacity"].tolist() == [[1500, 2000]]


def test_nor_is_an_income_between_semicolons(read):
    table = "geoid;year;total;white;income\n06037101110;2020;900;400;46.000\n"
    assert read(table).dataset.tracts.amenities["income"].tolist() == [[46000]]
