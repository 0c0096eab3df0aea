import re
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
PACKAGE = ROOT / "segdash"
PAGES = [ROOT / "README.md", ROOT / "data" / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", ["districts", "plans"])
def test_a_pages_example_runs(page):
    names = {}
    exec(re.search(r"```python\n(.*?)```", (ROOT / f"docs/{page}.md").read_text(), re.S)[1], names)
    assert "S0003" in names["outcome"].schools["id"].tolist()


def test_the_python_manuals_examples_run():
    names = {}
    for example in re.findall(
        r"```python\n(.*?)```", (ROOT / "docs" / "python.md").read_text(), re.DOTALL
    ):
        exec(example, names)
    assert names["paths"]["year"].max() == 2034


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_the_modules_named_exist(page):
    named = re.findall(r"(?<![\w/])(?:\w+/)+\w+\.(?:py|js)\b", page.read_text())
    missing = [path for path in named if not any((top / path).exists() for top in (ROOT, PACKAGE))]
    assert missing == []


def test_the_modules_named_without_their_folder_exist():
    named = re.findall(r"`(\w+\.pyi?)`", (ROOT / "docs" / "architecture.md").read_text())
    assert named
    assert set(named) - {path.name for path in PACKAGE.rglob("*.py*")} == set()
