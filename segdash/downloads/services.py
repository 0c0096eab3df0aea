"""The services that segdash downloads from."""

import os
from dataclasses import dataclass

from segdash.errors import SegdashError


class DownloadError(SegdashError):
    """A service could not be reached, or did not answer as it should."""

    def __init__(self, cause: str, remedy: str = "") -> None:
        super().__init__(f"{cause} {remedy}".strip())
        self.cause, self.remedy = cause, remedy


class TractsFailedError(DownloadError):
    """The schools are stored, without the tracts that were ordered with them."""


@dataclass(frozen=True)
class Service:
    """The environment variable `setting` puts a mirror, or a test's server, in its place."""

    title: str
    setting: str
    default_url: str

    @property
    def url(self) -> str:
        return (os.environ.get(self.setting) or self.default_url).rstrip("/")


URBAN = Service(
    "The Urban Institute’s Education Data API",
    "SEGDASH_URBAN_URL",
    "https://educationdata.urban.org/api/v1",
)
CENSUS = Service("The Census API", "SEGDASH_CENSUS_URL", "https://api.census.gov/data")
CENSUS_FILES = Service(
    "The Census Bureau’s file server", "SEGDASH_CENSUS_FILES_URL", "https://www2.census.gov"
)
KEY_PAGE = "https://api.census.gov/data/key_signup.html"
NCES = Service(
    "The National Center for Education Statistics",
    "SEGDASH_NCES_URL",
    "https://nces.ed.gov/opengis/rest/services/K12_School_Locations/SABS_1516/MapServer/0",
)
TIGERWEB = Service(
    "The Census Bureau’s TIGERweb",
    "SEGDASH_TIGERWEB_URL",
    "https://tigerweb.geo.census.gov/arcgis/rest/services",
)
