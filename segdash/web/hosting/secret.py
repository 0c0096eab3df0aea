"""The one secret with which every worker signs cookies and the handles of jobs."""

import hashlib
import os
import secrets

from filelock import FileLock

from segdash import store
from segdash.web.settings import Settings

_BYTES = 32


def shared_secret(settings: Settings) -> bytes:
    if settings.secret:
        return settings.secret.encode()
    try:
        return _stored()
    except OSError:
        # On a read-only disk, the passwords are all that the workers have in common.
        if known := (settings.password + settings.operator_password).encode(errors="replace"):
            return hashlib.scrypt(known, salt=b"segdash", n=2**14, r=8, p=8)
        return secrets.token_bytes(_BYTES)


def _stored() -> bytes:
    """The secret on disk, which the first worker makes and the rest read."""
    path = store.home() / "secret"
    if path.is_file() and len(secret := path.read_bytes()) >= _BYTES:
        return secret
    path.parent.mkdir(parents=True, exist_ok=True)
    with FileLock(path.with_suffix(".lock"), timeout=30):
        if not path.is_file() or path.stat().st_size < _BYTES:
            with open(path, "wb", opener=lambda name, flags: os.open(name, flags, 0o600)) as file:
                file.write(secrets.token_bytes(_BYTES))
        return path.read_bytes()
