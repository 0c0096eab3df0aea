"""Numbers that took long to find, in the form in which a model hands them to the store."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from numpy.typing import NDArray


@dataclass(frozen=True, eq=False)
class Record:
    """`values` is any JSON, in which NaN is allowed. `arrays` hold numbers or text."""

    values: Any
    arrays: Mapping[str, NDArray[Any]] = field(default_factory=dict)
