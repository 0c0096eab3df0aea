"""The dashboard's jobs for a Celery worker: `celery -A segdash.web.worker worker`."""

from dataclasses import replace

from segdash.errors import InputError
from segdash.web import Settings, create_app

_settings = Settings.from_environment()
if not _settings.redis_url:
    raise InputError("A worker needs SEGDASH_REDIS_URL. Set it as it is set for the dashboard.")

# This app serves no one: the dashboard has checked who asked for a job before it is queued.
_dashboard = create_app(settings=replace(_settings, writable=True, warm=False, heavy=0))
celery = _dashboard.server.extensions["jobs"].handle
