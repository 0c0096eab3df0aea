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
