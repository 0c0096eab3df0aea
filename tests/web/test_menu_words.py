# ruff: noqa: E501
import ast
import re
from pathlib import Path

import pytest

import segdash
from segdash.web.menu_words import without_flags


@pytest.mark.parametrize(
    ("message", "reworded"),
    [
        ("It has no year. Give --year, or rename it.", "It has no year. Set “Year”, or rename it."),
        ("No such sheet. Give --sheet one of: A; B.", "No such sheet. Set “Sheet” to one of: A; B."),
        (
            'Is "Multi" a race? Give --column "other_race=Multi" if so, or else --column "ignore=Multi".',
            'Is "Multi" a race? Set “Multi” to “Any other race” if so, or else set “Multi” to “Not used”.',
        ),
        (
            "Give --decimal . for the first, or --decimal , for the second.",
            "Choose the point under “Decimal mark” for the first, or choose the comma under "
            "“Decimal mark” for the second.",
        ),
        (
            'If "--" means under 10, give --missing="--=<10".',
            'If "--" means under 10, enter --=<10 under “Marks for missing”.',
        ),
        ("The file is cut short. To get it afresh, pass --refresh.", "The file is cut short."),
        ('Row 3 has "A--year B".', 'Row 3 has "A--year B".'),
    ],
)  # fmt: skip
def test_a_remedy_names_the_control_that_does_the_flag_s_work(message, reworded):
    assert without_flags(message) == reworded


def texts(path):
    """Each string in a module but its docstrings, with a word for whatever is filled in."""
    tree = ast.parse(path.read_text("utf-8"))
    passed = {node.value for node in ast.walk(tree) if isinstance(node, ast.Expr)}
    for node in ast.walk(tree):
        if isinstance(node, ast.JoinedStr):
            passed.update(node.values)
            parts = [at.value if isinstance(at, ast.Constant) else " " for at in node.values]
            yield "".join(parts)
        elif isinstance(node, ast.Constant) and isinstance(node.value, str) and node not in passed:
            yield node.value


def test_no_message_about_files_or_downloads_keeps_a_flag():
    package = Path(segdash.__file__).parent
    folders = ("readers", "store", "downloads", "panels")
    paths = [path for folder in folders for path in (package / folder).rglob("*.py")]
    flag = re.compile(r"(?<![\w-])--[a-z]")
    flagged = [text for path in paths for text in texts(path) if flag.search(text)]
    assert len(flagged) > 30
    assert [text for text in flagged if flag.search(without_flags(f"A fault. {text}"))] == []
