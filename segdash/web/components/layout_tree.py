"""Reads a layout back: its parts, and the text in them."""

from collections.abc import Iterator
from typing import Any

from dash import html
from dash.development.base_component import Component


def parts(node: Any) -> Iterator[Any]:
    """Every component in `node`, itself included, in reading order."""
    if isinstance(node, list | tuple):
        for child in node:
            yield from parts(child)
    elif isinstance(node, Component):
        yield node
        yield from parts(getattr(node, "children", None))


def classes(part: Component) -> list[str]:
    return str(getattr(part, "className", "")).split()


def of_class(node: Any, name: str) -> list[Any]:
    return [part for part in parts(node) if name in classes(part)]


def of_kind(node: Any, *kinds: type) -> list[Any]:
    return [part for part in parts(node) if isinstance(part, kinds)]


def named(node: Any, name: str) -> Any:
    """The component with that id, or None."""
    return next((part for part in parts(node) if getattr(part, "id", None) == name), None)


def text(node: Any) -> str:
    if isinstance(node, list | tuple):
        return "".join(map(text, node))
    if isinstance(node, Component):
        return text(getattr(node, "children", None)) + "\n" * isinstance(node, html.Div)
    return "" if node is None else str(node)
