import re
import shlex
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
PACKAGE = ROOT / "segdash"
PAGES = [
    *sorted(ROOT.glob("*.md")),
    ROOT / "data" / "README.md",
    *sorted((ROOT / "docs").rglob("*.md")),
]


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def examples(page, language):
    text = (ROOT / "docs" / f"{page}.md").read_text(encoding="utf-8")
    return re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL)


@pytest.mark.parametrize("page", ["districts", "plans"])
def test_a_pages_example_runs(page):
    names = {}
    exec(examples(f"reference/{page}", "python")[0], names)
    assert "S0003" in names["outcome"].schools["id"].tolist()


def test_the_python_manuals_examples_run():
    names = {}
    for example in examples("reference/python", "python"):
        exec(example, names)
    assert names["paths"]["year"].max() == 2034


@pytest.mark.slow
@pytest.mark.parametrize("guide", ["explore-a-school", "compare-plans", "redraw-zones"])
def test_a_guides_commands_write_their_files(guide, cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    lines = examples(f"guides/{guide}", "sh")[-1]
    for line in lines.splitlines():
        assert cli(*shlex.split(line)[1:]).code == 0, line
    written = re.findall(r"-(?:o|out) (\S+)", lines)
    assert written
    assert all((tmp_path / name).stat().st_size for name in written)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(
        r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")
    ):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_the_modules_named_exist(page):
    named = re.findall(r"(?<![\w/])(?:\w+/)+\w+\.(?:py|js)\b", page.read_text(encoding="utf-8"))
    missing = [path for path in named if not any((top / path).exists() for top in (ROOT, PACKAGE))]
    assert missing == []


def test_the_modules_named_without_their_folder_exist():
    named = re.findall(
        r"`(\w+\.pyi?)`", (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
    )
    assert named
    assert set(named) - {path.name for path in PACKAGE.rglob("*.py*")} == set()
