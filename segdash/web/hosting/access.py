"""Who is asking: the operator, a visitor, or a stranger to a closed site."""

import hmac
from typing import Literal, TypeAlias

from flask import Response, current_app, g, has_request_context, request
from itsdangerous import BadData, TimestampSigner

from segdash.web.settings import Settings

Role: TypeAlias = Literal["operator", "visitor", "stranger"]

_COOKIE = "segdash"
_HOUR = 3600
_LASTS: dict[Role, int] = {"operator": 12 * _HOUR, "visitor": 30 * 24 * _HOUR}
_FORWARDING = ("HTTP_FORWARDED", "HTTP_X_FORWARDED_FOR", "HTTP_X_FORWARDED_HOST", "HTTP_X_REAL_IP")


def role(settings: Settings) -> Role:
    if not has_request_context():
        return "operator" if settings.writable else "visitor"
    if "role" not in g:
        g.role = _role_of_request(settings)
    found: Role = g.role
    return found


def read_only(settings: Settings) -> str:
    """Why a visitor may not upload, download, delete or start a job."""
    if settings.operator_password:
        return "Only this dashboard’s operator can do that. Sign in on the Data page."
    return "This dashboard is read-only. To do this, run segdash on your own computer."


def role_for(settings: Settings, password: str) -> Role:
    """The role that a typed password gives."""
    typed = password.strip().encode(errors="replace")
    for held, expected in _passwords(settings).items():
        if hmac.compare_digest(typed, expected.encode(errors="replace")):
            return held
    return "stranger"


def remember(response: Response, settings: Settings, held: Role) -> None:
    response.set_cookie(
        _COOKIE,
        _signer(_passwords(settings)[held]).sign(held).decode(),
        max_age=_LASTS[held],
        path=settings.prefix,
        secure=request.is_secure,
        httponly=True,
        samesite="Lax",
    )


def forget(response: Response, settings: Settings) -> None:
    response.delete_cookie(_COOKIE, path=settings.prefix)


def _role_of_request(settings: Settings) -> Role:
    # What a proxy or a tunnel has passed on came from some other computer.
    if settings.writable and not any(name in request.environ for name in _FORWARDING):
        return "operator"
    for held, password in _passwords(settings).items():
        try:
            if _signer(password).unsign(request.cookies[_COOKIE], _LASTS[held]) == held.encode():
                return held
        except (KeyError, BadData):
            continue
    return "stranger" if settings.password else "visitor"


def _passwords(settings: Settings) -> dict[Role, str]:
    both: dict[Role, str] = {"operator": settings.operator_password, "visitor": settings.password}
    return {held: password for held, password in both.items() if password}


def _signer(password: str) -> TimestampSigner:
    """A signer salted with the password, so that a new password signs everyone out."""
    secret = current_app.secret_key
    assert secret
    return TimestampSigner(secret, password.encode(errors="replace"), key_derivation="hmac")
