"""What scenarios of schools and of tracts share: which responses drive them, and in what market."""

from typing import Annotated, Literal, Self

from pydantic import Field, field_validator

from segdash.errors import ScenarioError
from segdash.panels import Dataset
from segdash.scenarios.history_basis import HISTORY
from segdash.scenarios.links import Linked
from segdash.scenarios.market_split import WHOLE, is_whole
from segdash.scenarios.versions import VERSION

STRONGEST_RESPONSE = 100
Response = Annotated[float, Field(ge=-STRONGEST_RESPONSE, le=STRONGEST_RESPONSE)]
Draw = Annotated[float, Field(ge=-0.99, le=10)]
Dynamics = Literal["projection", "paper", "curve"]
"""Under the paper's responses: recent trends, every unit at once, or the chosen one's own curve."""

PAPERS_KEYS = ("responses", "form", "dynamics", "response-white", "response-minority", "turnover")
"""Those of a link that choose a model, or mean something else under another."""
_ESTIMATED = "estimated"


class Modeled(Linked):
    """`responses` is "history", or else the paper's model on the whole file: with "estimated" or
    "published" responses, or the white and the minority one, as in "-2,6".

    `market` picks one of a large file's markets where no unit does, and "all" keeps the file whole.
    """

    responses: str = HISTORY
    market: str | None = None

    @field_validator("responses")
    @classmethod
    def _named_or_two_numbers(cls, text: str) -> str:
        if text in (HISTORY, _ESTIMATED, "published"):
            return text
        try:
            white, minority = map(float, text.split(","))
        except ValueError:
            raise ValueError(
                "it should be history, estimated, published, or two numbers: -2,6"
            ) from None
        if not (abs(white) <= STRONGEST_RESPONSE and abs(minority) <= STRONGEST_RESPONSE):
            raise ValueError(f"each should be within {STRONGEST_RESPONSE} of zero")
        return text

    @property
    def paper_setting(self) -> str:
        """The setting, if any, that only the paper's model has."""
        return ""

    def query(self) -> dict[str, str]:
        query = super().query()
        if not self.offers.history and self.responses == _ESTIMATED:
            del query["responses"]
        return query

    def upgraded_query(self) -> dict[str, str]:
        query = super().upgraded_query()
        return {key: query[key] for key in query if key not in PAPERS_KEYS}

    def estimated_by_default(self) -> Self:
        """A copy with the estimated responses, unless responses or a version were given."""
        named = self.model_fields_set & {"responses", "v"}
        return self if named else self.updated(responses=_ESTIMATED)

    def with_model(self, dataset: Dataset) -> Self:
        """A copy with the responses that the version and settings imply, and with a market."""
        named = "responses" in self.model_fields_set
        changes: dict[str, object] = {}
        if self.responses == HISTORY and named and self.paper_setting:
            raise ScenarioError(
                f"{self.paper_setting} belongs to the paper’s model, and not to history. Leave it "
                "out, or choose estimated or published responses."
            )
        if self.responses == HISTORY and (self.paper_setting or not self.offers.history):
            changes = {"v": VERSION} if named else {"responses": _ESTIMATED}
        if market := self.market or dataset.market:
            changes["market"] = WHOLE if is_whole(market) else market
        return self.updated(**changes) if changes else self
