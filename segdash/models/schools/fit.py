"""One column of a regression table, whether estimated here or published."""

from dataclasses import dataclass

import pandas as pd

from segdash.arrays import Floats
from segdash.inference import Coefficient
from segdash.models.schools.forms import Form


@dataclass(frozen=True, eq=False)
class Fit:
    """`beta` and `se` are [group, term]: first the form's terms, then the amenities."""

    form: Form
    groups: tuple[str, ...]
    amenities: tuple[str, ...]
    beta: Floats
    se: Floats

    @property
    def terms(self) -> tuple[str, ...]:
        return (*self.form.terms, *self.amenities)

    def __getitem__(self, group: str) -> Coefficient:
        """The group's response to the minority share; in other forms, to the first term."""
        return self.effects(self.terms[0])[self.groups.index(group)]

    def effects(self, term: str) -> tuple[Coefficient, ...]:
        """Each group's coefficient on one term."""
        column = self.terms.index(term)
        pairs = zip(self.beta[:, column].tolist(), self.se[:, column].tolist(), strict=True)
        return tuple(Coefficient(beta, se) for beta, se in pairs)

    def table(self) -> pd.DataFrame:
        """A row per term and group, with 95% intervals."""
        return pd.DataFrame(
            [
                (term, group, effect.beta, effect.se, *effect.interval())
                for term in self.terms
                for group, effect in zip(self.groups, self.effects(term), strict=True)
            ],
            columns=["term", "group", "beta", "se", "low95", "high95"],
        )
