from segdash import create_app, load
from segdash.web import Settings
from tests.support.panels import dataset_of


def found(dataset, typed):
    client = create_app(dataset, Settings()).server.test_client()
    return client.get("/_find", query_string={"typed": typed}).json


def test_namesakes_are_told_apart_by_district_and_level():
    city = dataset_of(
        [[5, 9, 7]],
        [[5, 1, 7]],
        name=["Lincoln"] * 3,
        district=["Lincoln Unified", "Oak", "Oak"],
        level=["ES", "ES", "Junior High"],
    )
    assert [each["detail"] for each in found(city, "LÍNCOLN")] == [
        "District · 1 school",
        "Elementary school · Lincoln Unified · 10 students",
        "Elementary school · Oak · 10 students",
        "Middle school · Oak · 14 students",
    ]
    assert [each["link"] for each in found(city, "lincoln oak junior")] == [
        "/schools?dataset=made-up&unit=S002"
    ]
    assert found(city, " <> ") == found(city, "zzz") == []


def test_a_tract_is_found_beside_schools():
    city = load("demo")
    first = found(city, city.tracts.units.names[5])[0]
    assert first["link"] == f"/neighborhoods?dataset=demo&unit={city.tracts.units.ids[5]}"
    assert first in found(city, f"Census tract {city.tracts.units.ids[5]}")


def test_an_everyday_name_is_found_and_an_exact_one_comes_first():
    city = dataset_of(
        [[50, 9, 7]],
        [[50, 1, 7]],
        name=["Dunsmuir High", "John Muir High", "Elm"],
        district=["31", "30", "3"],
    )
    assert [each["name"] for each in found(city, "Muir High School")] == [
        "John Muir High",
        "Dunsmuir High",
    ]
    assert found(city, "district 3")[0]["name"] == "District 3"
    assert found(city, "made up county")[0]["link"].endswith("district=all")
    assert found(city, "Dunsmoir high")[0]["name"] == "Dunsmuir High"
    assert found(city, "Xylophone") == []
