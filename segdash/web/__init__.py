"""The dashboard: Dash pages and components. It does no arithmetic of its own."""

from segdash.web.app import create_app
from segdash.web.settings import Settings

__all__ = ["Settings", "create_app"]
