"""Makes .venv and installs the given requirements files, unless they are installed already.

Like the scripts that use it, it needs only the standard library, and starts on an older Python.
"""

from __future__ import annotations

import os
import shutil
import subprocess
import sys
from pathlib import Path
from typing import NoReturn

ROOT = Path(__file__).resolve().parents[1]
VENV = ROOT / ".venv"
PROGRAMS = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = PROGRAMS / ("python.exe" if os.name == "nt" else "python")

_OTHER_PYTHONS = ("python3.14", "python3.13", "python3.12", "python3.11", "python3", "python", "py")
_IS_TOO_OLD = "import sys; sys.exit(sys.version_info < (3, 11))"


def set_up(*requirements: str) -> None:
    if not PYTHON.exists() and subprocess.call([_recent_python(), "-m", "venv", str(VENV)]):
        shutil.rmtree(VENV, ignore_errors=True)
        _stop("Could not make a virtual environment. On Debian or Ubuntu, install python3-venv.")
    for name in requirements:
        listed, stamp = ROOT / name, VENV / f"installed-{Path(name).name}"
        if not stamp.exists() or stamp.read_bytes() != listed.read_bytes():
            print(f"Installing {name}; the first time takes a few minutes.", file=sys.stderr)
            if install("--no-compile", "-r", str(listed)):
                _stop(f"Could not install {name}. Check the connection, and run this again.")
            shutil.copyfile(listed, stamp)


def install(*what: str) -> int:
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    return subprocess.call([*pip, *what], stdout=sys.stderr)


def _stop(problem: str) -> NoReturn:
    print(problem, file=sys.stderr)
    sys.exit(2)


def _recent_python() -> str:
    for name in (os.environ.get("PYTHON"), sys.executable, *_OTHER_PYTHONS):
        found = shutil.which(name) if name else None
        if found and not subprocess.call([found, "-c", _IS_TOO_OLD], stderr=subprocess.DEVNULL):
            return found
    _stop("segdash needs Python 3.11 or later. Install it, or name it in PYTHON.")


if __name__ == "__main__":
    set_up(*sys.argv[1:])
