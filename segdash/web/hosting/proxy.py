"""Life behind a reverse proxy: the visitor's own address, and a path prefix."""

from collections.abc import Iterable
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from werkzeug.middleware.proxy_fix import ProxyFix

from segdash.web.settings import Settings


def behind_proxy(application: WSGIApplication, settings: Settings) -> WSGIApplication:
    """The application under its prefix, whether the proxy passes that on or strips it."""
    if settings.proxies:
        application = ProxyFix(application, x_for=settings.proxies, x_proto=1, x_host=1)
    prefix = settings.prefix

    def prefixed(environ: WSGIEnvironment, start: StartResponse) -> Iterable[bytes]:
        path = environ.get("PATH_INFO", "")
        if not path.startswith(prefix):
            environ["PATH_INFO"] = prefix + ("" if f"{path}/" == prefix else path.lstrip("/"))
        return application(environ, start)

    return prefixed
