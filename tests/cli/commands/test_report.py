import pandas as pd

import segdash
from segdash.web import Settings


def test_report_writes_the_brief_that_the_dashboard_gives(cli, tmp_path):
    query = "households=100&embed=exit"
    link = f"http://me:secret@localhost/under/neighborhoods?{query}"
    file = tmp_path / "brief.html"
    cli("report", "--scenario", link, "--question", "Why?", "-o", file)
    app = segdash.create_app(settings=Settings(prefix="/under/"))
    reply = app.server.test_client().get(f"/under/_brief/neighborhoods?{query}&question=Why?")
    assert file.read_text(encoding="utf-8") == reply.text
    assert "<h1>Why?</h1>" in reply.text
    assert "embed" not in reply.text


def test_report_and_plan_write_the_same_moves_to_a_workbook(cli, tmp_path):
    link, one, other = "/plans?close=S0003", tmp_path / "one.xlsx", tmp_path / "other.XLSX"
    cli("report", "--scenario", link, "-o", one)
    cli("plan", "--scenario", link, "-o", other)
    first, second = (
        pd.read_excel(file, "Moves", engine="calamine").drop(columns="Plan")
        for file in (one, other)
    )
    assert first.equals(second)
    assert {*first["From id"], *first["Origin"]} == {"S0003", "simulated"}
