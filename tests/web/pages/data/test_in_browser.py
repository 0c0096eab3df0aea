"""The Data page in a browser. Downloads go to a local server."""

import json
import re
import threading
import time

import pytest
from playwright.sync_api import expect

from segdash import store

PATIENCE = 60_000
pytestmark = pytest.mark.usefixtures("services")


def says(view, selector, text):
    expect(view.page.locator(selector)).to_contain_text(text, timeout=PATIENCE)


def pick(view, group, option, typed=None):
    view.page.get_by_role("group", name=group, exact=True).locator(".dash-dropdown").click()
    if typed:
        view.page.locator(".dash-dropdown-search").fill(typed)
    view.page.get_by_role("option", name=option, exact=True).click()


def test_four_chicago_workbooks_lead_to_a_school_s_curve(dashboard, real_file):
    workbooks = sorted(real_file("schools/chicago").glob("*.xls"))
    view = dashboard("/data", writable=True)
    view.page.set_input_files("#drop input", workbooks)
    says(view, "#import-outcome", "2013 to 2016")
    totals = view.text("#import-totals")
    for row in ("2013 400,545 36,890", "2014 396,683 37,444", "2015 392,285 37,748"):
        assert row in totals
    assert "2016 381,349 37,691" in totals

    view.page.fill("#import-name", "Chicago")
    view.click("#import-store")
    assert view.query["dataset"] == "chicago"
    assert "between minority and white students in Chicago is" in view.text("h1")
    view.find("canty", "Canty")
    # The 2016 workbook gives it 849 students, 442 of them white.
    assert re.search("Canty Elementary School would be .* from 48% in 2016", view.text("#verdict"))
    assert "In 2016: 48%" in view.page.locator("#curve").text_content()
    assert view.traces("curve")["Equilibria"]["x"]
    assert list((store.home() / "uploads").iterdir()) == []


@pytest.mark.slow
def test_an_unknown_layout_is_corrected_cut_stored_exported_and_deleted(dashboard, tmp_path):
    rows = ["id,name,district,total,Col. A,Col. B", "1,=Elm,North,100,40,3", "2,Oak,South,80,9,4"]
    file = {"name": "<b>x</b>.csv", "mimeType": "text/csv", "buffer": "\n".join(rows).encode()}
    view = dashboard("/data", writable=True)
    page = view.page
    page.set_input_files("#drop input", [file])
    pick(view, "The column for “White, not Hispanic”", "Col. A")
    page.locator("#import-question input").fill("2019")
    page.keyboard.press("Enter")
    says(view, "#import-totals", "201918049")
    pick(view, "Read “Col. B” as", "Black", typed="Black")
    says(view, "#import-totals", "Black")
    pick(view, "District", "North")
    says(view, "#import-outcome", "Ready to store: 1 school, 2019")
    page.keyboard.press("Escape")

    with page.expect_download() as saved:
        page.click("#import-save")
    mapping = saved.value.path().read_bytes()
    assert json.loads(mapping)["columns"] == {"Col. A": "white", "Col. B": "black"}
    page.click("#import-undo")
    says(view, "#import-question", "The column for")
    mapping_file = {"name": "mapping.json", "mimeType": "application/json", "buffer": mapping}
    page.set_input_files("#import-mapping input", [mapping_file])
    says(view, "#import-question", "Year")
    page.locator("#import-question input").fill("2020")
    page.keyboard.press("Enter")
    says(view, "#import-outcome", "Ready to store: 1 school, 2020")

    page.fill("#import-name", "demo")
    page.click("#import-store")
    says(view, "#store-problem", "simulated city")
    page.fill("#import-name", "<i>North</i>")
    view.click("#import-store")
    view.from_datasets("Data")
    row = page.locator("#shelf > li", has_text="<i>North</i>")
    row.get_by_text("Export").click()
    with page.expect_download() as exported:
        row.get_by_text("Schools as CSV").click()
    assert "1,2020,'=Elm,North,100,40,60,3" in exported.value.path().read_text("utf-8-sig")
    row.get_by_text("Delete", exact=True).click()
    expect(row).to_contain_text("This removes 1 school, 2020")
    view.do(row.get_by_role("button", name="Delete i-north-i").click)
    view.do(row.get_by_role("button", name="Undo").click)
    expect(row.get_by_text("Add files")).to_have_attribute("data-add-to", "i-north-i")
    row.get_by_text("Delete", exact=True).click()
    view.do(row.get_by_role("button", name="Delete i-north-i").click)
    row.get_by_text("Remove", exact=True).click()
    view.do(row.get_by_text("for good").click)
    expect(page.locator("#shelf > li")).to_have_count(1)
    assert store.entries() == []


@pytest.mark.slow
def test_a_download_shows_progress_can_be_canceled_and_resumes(dashboard, services):
    released = threading.Event()
    services.fail("enrollment.*page=3", lambda reply: released.wait(60))
    view = dashboard("/data", writable=True, phone=True)
    pick(view, "County, or several", "Los Angeles County, CA", typed="los angeles")
    view.page.fill("#fetch-years", "2010")
    view.page.click("#fetch-start")
    says(view, "#fetch-step", "Counts of 2010: 20 of 30 rows")
    view.page.click("#fetch-cancel")
    says(view, "#fetch-problem", "Canceled.")
    expect(view.page.locator("#fetch-start")).to_be_enabled(timeout=PATIENCE)
    assert store.entries() == []

    services.requests.clear()
    view.click("#fetch-start")
    released.set()
    assert view.query["dataset"] == "los-angeles-county-ca"
    assert "Made-up District 1" in view.text("#verdict")
    assert [request[-1] for request in services.requests if "urban" in request] == ["3"]


@pytest.mark.slow
def test_schools_open_without_their_tracts_and_the_next_try_adds_them(dashboard, services):
    def download():
        pick(view, "County, or several", "Los Angeles County, CA", typed="los angeles")
        view.page.click("#fetch-start")

    services.fail("/files/", lambda reply: reply.send("", 503, {"Retry-After": "200"}))
    services.fail("/files/", lambda reply: reply.send("", 400))
    view = dashboard("/data", writable=True)
    download()
    says(view, "#fetch-step", "file server answered 503 Service Unavailable. Try 2 is in 200 s.")
    view.page.click("#fetch-cancel")
    says(view, "#fetch-problem", "Canceled.")
    assert store.entries()[0].contents == "5 schools, 2015 to 2024"
    store.delete("los-angeles-county-ca")
    view.click("#fetch-start")
    assert "Made-up District 1" in view.text("#verdict")
    assert "The census tracts have not been downloaded yet" in view.text("#notices")

    view.from_datasets("Data")
    download()
    view.page.wait_for_url("**/district?*", timeout=PATIENCE)
    says(view, "#verdict", "Made-up District 1")
    assert view.text("#notices") == ""
    assert store.read("los-angeles-county-ca").tracts


def test_a_county_s_name_on_the_first_screen_leads_to_its_district_page(dashboard, services):
    view = dashboard("/", writable=True)
    view.click(".button.invite")
    expect(view.page.locator(".dash-dropdown-search")).to_be_focused()
    for typed, first in {
        "new york": "New York County, NY",
        "Saint Louis": "St. Louis County, MN",
        "Cook, Illinois": "Cook County, IL",
        "De Kalb GA": "DeKalb County, GA",
        "brooklyn": "Kings County, NY",
        "los angeles": "Los Angeles County, CA",
    }.items():
        view.page.locator(".dash-dropdown-search").fill(typed)
        expect(view.page.get_by_role("option").first).to_have_text(first)
    view.page.get_by_role("option", name="Los Angeles County, CA").click()
    view.click("#fetch-start")
    assert "/district?" in view.page.url
    assert view.query["dataset"] == "los-angeles-county-ca"
    assert "Made-up District 1" in view.text("#verdict")
    assert store.read("los-angeles-county-ca").tracts.totals.sum(axis=1).tolist() == [
        1400,
        1470,
        1560,
    ]
    assert not any("key=" in request for request in services.requests)


@pytest.mark.slow
def test_a_state_and_a_district_lead_to_that_district_on_a_phone(dashboard, services):
    # The smaller of a county's two districts, which would not open by default.
    for schools in services.schools.values():
        for school in schools:
            school["county_code"] = 6037
    view = dashboard("/", writable=True, phone=True)
    view.from_datasets("Open my county")
    expect(view.page.locator(".dash-dropdown-search")).to_be_focused()
    view.page.keyboard.press("Escape")
    pick(view, "Or pick a state", "California", typed="calif")
    expect(view.page.locator("#fetch-place")).to_be_enabled(timeout=PATIENCE)
    pick(view, "Then a city or district", "Made-up District 2 (district, 2 schools)")
    says(view, "#fetch-counties", "Los Angeles County, CA")
    view.click("#fetch-start")
    assert view.query["district"] == "Made-up District 2"
    assert view.text("#notices") == ""


def test_files_under_review_and_a_running_download_outlast_a_reload(
    dashboard, services, cli, tmp_path
):
    for year in (2015, 2016):
        (tmp_path / f"{year}.csv").write_text(f"id,year,total,white\n1,{year},100,40\n")
    cli("import", tmp_path / "2015.csv", "--name", "Town")
    view = dashboard("/data", writable=True)
    with view.page.expect_file_chooser() as asked:
        view.page.get_by_role("button", name="Add files").click()
    asked.value.set_files(tmp_path / "2016.csv")
    says(view, "#import-files", "2016.csv")
    view.page.reload()
    says(view, "#import-outcome", "Town will hold 1 school, 2015 to 2016")
    says(view, "#import-target", "Add to Town")
    view.click("#import-store")
    assert store.read("town").schools.years == (2015, 2016)

    released = threading.Event()
    services.fail("enrollment.*page=3", lambda reply: released.wait(60) and reply.answer())
    view.from_datasets("Data")
    expect(view.page.locator("#review")).to_be_hidden()
    pick(view, "County, or several", "Los Angeles County, CA", typed="los angeles")
    view.page.fill("#fetch-years", "2010")
    view.page.click("#fetch-start")
    says(view, "#fetch-step", "Counts of 2010: 20 of")
    view.page.reload()
    says(view, "#fetch-step", "Counts of 2010: 20 of")
    expect(view.page.locator("#fetch-start")).to_be_disabled()
    view.do(released.set)
    assert view.query["dataset"] == "los-angeles-county-ca"


@pytest.mark.slow
def test_a_download_can_be_canceled_after_a_reload(dashboard, services):
    released = threading.Event()
    services.fail("enrollment.*page=3", lambda reply: released.wait(60) and reply.answer())
    view = dashboard("/data", writable=True)
    pick(view, "County, or several", "Los Angeles County, CA", typed="los angeles")
    view.page.click("#fetch-start")
    says(view, "#fetch-step", "20 of")
    view.page.reload()
    view.page.click("#fetch-cancel")
    says(view, "#fetch-problem", "Canceled.")
    expect(view.page.locator("#fetch-start")).to_be_enabled()
    time.sleep(2)
    services.requests.clear()
    released.set()
    time.sleep(3)
    assert services.requests == []
    assert store.entries() == []
