"""Makes .venv and installs the given requirements files, unless they are installed already.

Like the scripts that use it, it needs only the standard library, and starts on an older Python.
"""

from __future__ import annotations

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from typing import NoReturn

ROOT = Path(__file__).resolve().parents[1]
VENV = ROOT / ".venv"
PROGRAMS = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = PROGRAMS / ("python.exe" if os.name == "nt" else "python")

NEWEST = 15
"""The last minor version of Python 3 for which scripts/lock checks the pins."""

_OTHER_PYTHONS = (
    *(f"python3.{minor}" for minor in range(NEWEST, 10, -1)),
    "python3",
    "python",
    "py",
)
_IS_TOO_OLD = "import sys; sys.exit(sys.version_info < (3, 11))"
_PRINT_MINOR = "import sys; print(sys.version_info.minor)"
_PRINT_RANGES = """
import sys, tomllib
project = tomllib.load(open(sys.argv[1], "rb"))["project"]
extra = project.get("optional-dependencies", {}).get(sys.argv[2], [])
print(*project["dependencies"], *extra, sep="\\n")
"""
_PIP = (str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check")


def set_up(*requirements: str) -> None:
    if not PYTHON.exists() and subprocess.call([_recent_python(), "-m", "venv", str(VENV)]):
        shutil.rmtree(VENV, ignore_errors=True)
        _stop("Could not make a virtual environment. On Debian or Ubuntu, install python3-venv.")
    for name in requirements:
        listed, stamp = ROOT / name, VENV / f"installed-{Path(name).name}"
        if not stamp.exists() or stamp.read_bytes() != listed.read_bytes():
            print(f"Installing {name}; the first time takes a few minutes.", file=sys.stderr)
            _install_pins(listed)
            shutil.copyfile(listed, stamp)


def install(*what: str) -> int:
    return subprocess.call([*_PIP, *what], stdout=sys.stderr)


def _install_pins(listed: Path) -> None:
    """Wheels come first: pip names one that is missing, while a failed build can say anything."""
    complaint = _complaint("--only-binary", ":all:", "-r", str(listed))
    if not complaint:
        return
    missing = re.search(r"No matching distribution found for ([\w.=-]+)", complaint)
    if not missing:
        _stop_after(complaint, f"Could not install {listed.name}. Fix what pip reports above.")
    # pip says the same when it is offline, so ask for a package that fits every Python.
    if _complaint("--dry-run", "--ignore-installed", "--no-cache-dir", "pip"):
        _stop_after(complaint, "Could not download packages. Check the connection or the proxy.")
    _install_without_wheel(listed, missing[1].replace("==", " "))


def _install_without_wheel(listed: Path, package: str) -> None:
    minor = int(_ask_python(_PRINT_MINOR))
    cause = f"{package} has no ready-made build for Python 3.{minor} on this system."
    if minor > NEWEST:
        print(f"{cause} Trying later releases, which we have not tested.", file=sys.stderr)
        extra = listed.stem.partition("-")[2]
        wanted = _ask_python(_PRINT_RANGES, str(ROOT / "pyproject.toml"), extra).splitlines()
    else:
        print(f"{cause} Trying to compile it, which takes longer.", file=sys.stderr)
        wanted = ["-r", str(listed)]
    complaint = _complaint("--prefer-binary", *wanted)
    if complaint:
        _stop_after(
            complaint,
            f"{cause} It could not be installed another way.\n"
            "All the packages are ready-made for 64-bit Python 3.11 to 3.14 on Linux (glibc 2.28 "
            "or later), macOS 14 or later, and Windows (the x64 Python, even on ARM).\n"
            f"Delete the folder {VENV}, and use such a Python.",
        )


def _complaint(*what: str) -> str:
    """What pip says if it cannot install `what`, and nothing if it can."""
    command = [*_PIP, "--no-compile", *what]
    pip = subprocess.run(command, capture_output=True, text=True, errors="replace", check=False)
    return (pip.stderr.strip() or "pip was stopped.") if pip.returncode else ""


def _ask_python(program: str, *arguments: str) -> str:
    """This script may be running on an older Python than the environment has."""
    return subprocess.check_output([str(PYTHON), "-c", program, *arguments], text=True)


def _stop_after(complaint: str, problem: str) -> NoReturn:
    if "[Errno 28]" in complaint:
        problem = "The disk is full. Free about 2 GB."
    _stop(f"{complaint}\n\n{problem} Then run this again.")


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
