"""The services that segdash downloads from."""

import os
from dataclasses import dataclass

from segdash.errors import SegdashError


class DownloadError(SegdashError):
    """A service could not be reached, or did not answer as it should."""


@dataclass(frozen=True)
class Service:
    """The environment variable `setting` puts a mirror, or a test's server, in its place."""

    name: str
    setting: str
    default_url: str

    @property
    def url(self) -> str:
        return (os.environ.get(self.setting) or self.default_url).rstrip("/")


URBAN = Service(
    "the Urban Institute’s Education Data API",
    "SEGDASH_URBAN_URL",
    "https://educationdata.urban.org/api/v1",
)
CENSUS = Service("the Census API", "SEGDASH_CENSUS_URL", "https://api.census.gov/data")
CENSUS_FILES = Service(
    "the Census Bureau’s file server", "SEGDASH_CENSUS_FILES_URL", "https://www2.census.gov"
)
KEY_PAGE = "https://api.census.gov/data/key_signup.html"
TIGERWEB = Service(
    "the Census Bureau’s TIGERweb",
    "SEGDASH_TIGERWEB_URL",
    "https://tigerweb.geo.census.gov/arcgis/rest/services",
)
