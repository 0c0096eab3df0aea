"""The pinned dependencies, and the script that installs them."""

import re
import runpy
import sys
import sysconfig
import tomllib
import venv
import zipfile
from importlib.metadata import metadata
from importlib.util import find_spec
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.version import Version

from tests.support.hosts import ROOT

SCRIPT = ROOT / "scripts" / "environment.py"
MINORS = range(11, runpy.run_path(SCRIPT)["NEWEST"] + 1)
# The MPL binds only changes to a package's own files.
PERMISSIVE = re.compile(r"\b(MIT|0?BSD|Apache|ISC|PSF|NCSA|ZPL|Zope|MPL)\b")
DECLARED = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]


def applying(lines, **system):
    listed = [Requirement(line) for line in lines if not line.startswith("#")]
    return [each for each in listed if not each.marker or each.marker.evaluate(system)]


def pins(file="requirements.txt", **system):
    listed = applying((ROOT / file).read_text().splitlines(), **system)
    versions = {pin.name: Version(str(pin.specifier).removeprefix("==")) for pin in listed}
    assert len(versions) == len(listed)
    return versions


@pytest.mark.parametrize("minor", MINORS)
def test_each_python_has_pins_that_meet_what_is_declared(minor):
    python = {"python_version": f"3.{minor}", "python_full_version": f"3.{minor}.0"}
    pinned = pins(**python)
    unmet = [
        wanted
        for wanted in applying(DECLARED, **python)
        if pinned[wanted.name] not in wanted.specifier
    ]
    assert unmet == []
    assert pinned.items() <= pins("requirements-dev.txt", **python).items()


def test_the_lock_checks_wheels_for_every_python_that_the_readme_promises():
    versions = [f"3.{minor}" for minor in MINORS]
    assert f"for python in {' '.join(versions)};" in (ROOT / "scripts" / "lock").read_text()
    assert f"Python {versions[0]} to {versions[-1]}" in (ROOT / "README.md").read_text()


def test_dash_is_held_to_the_minor_version_whose_private_names_we_use():
    (dash,) = (wanted for wanted in applying(DECLARED) if wanted.name == "dash")
    pinned = pins()["dash"]
    assert f"{pinned.major}.{pinned.minor + 1}.0" not in dash.specifier


def license_of(package):
    about = metadata(package)
    classifiers = [line for line in about.get_all("Classifier", []) if line.startswith("License")]
    # Below its first line, this field may quote the licenses of a compiler's libraries.
    heading = about.get("License", "").strip().partition("\n")[0]
    return " ".join([about.get("License-Expression", ""), heading, *classifiers])


def test_every_package_that_segdash_runs_on_has_a_permissive_license():
    licenses = {package: license_of(package) for package in pins()}
    assert {
        package: terms
        for package, terms in licenses.items()
        if re.search("GPL|GNU", terms) or not PERMISSIVE.search(terms)
    } == {}


class Checkout:
    """The script with a real pip, which finds packages in one folder and nowhere else."""

    def __init__(self, root):
        self.root, self.wheels = root, root / "wheels"
        self.wheels.mkdir()
        (root / "scripts").mkdir()
        (root / "scripts" / SCRIPT.name).write_bytes(SCRIPT.read_bytes())
        (root / "requirements.txt").write_text("abacus==1.0\n")
        (root / "pyproject.toml").write_text('[project]\ndependencies = ["abacus>=1,<3"]\n')
        venv.create(root / ".venv", symlinks=sys.platform != "win32")
        self.packages = Path(sysconfig.get_path("purelib", "venv", {"base": root / ".venv"}))
        # Borrowing pip saves the seconds that installing it takes.
        (self.packages / "pip.pth").write_text(str(Path(find_spec("pip").origin).parents[1]))

    def offer(self, name, version, tag="py3-none-any"):
        with zipfile.ZipFile(self.wheels / f"{name}-{version}-{tag}.whl", "w") as wheel:
            about = f"{name}-{version}.dist-info"
            heading = f"Metadata-Version: 2.1\nName: {name}\nVersion: {version}\n"
            wheel.writestr(f"{about}/METADATA", heading)
            wheel.writestr(f"{about}/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true\n")
            wheel.writestr(f"{about}/RECORD", "")

    def set_up(self, newest=sys.version_info.minor):
        set_up = runpy.run_path(self.root / "scripts" / SCRIPT.name)["set_up"]
        set_up.__globals__["NEWEST"] = newest
        set_up("requirements.txt")

    def installed(self):
        return [path.stem for path in self.packages.glob("*.dist-info")]


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    monkeypatch.setenv("PIP_NO_INDEX", "1")
    monkeypatch.setenv("PIP_FIND_LINKS", (tmp_path / "wheels").as_uri())
    return Checkout(tmp_path)


def refusal(checkout, capsys):
    with pytest.raises(SystemExit, match="2"):
        checkout.set_up()
    assert list((checkout.root / ".venv").glob("installed-*")) == []
    return capsys.readouterr().err.rpartition("\n\n")[2]


def test_a_missing_wheel_is_named_and_the_connection_is_not_blamed(checkout, capsys):
    checkout.offer("pip", "99")
    checkout.offer("abacus", "1.0", tag="cp27-cp27m-win32")
    said = refusal(checkout, capsys)
    assert f"abacus 1.0 has no ready-made build for Python 3.{sys.version_info.minor} " in said
    assert f"Delete the folder {checkout.root / '.venv'}" in said
    assert "connection" not in said


def test_the_connection_is_blamed_when_no_package_can_be_had(checkout, capsys):
    assert "Check the connection" in refusal(checkout, capsys)


def test_another_failure_is_blamed_on_neither(checkout, capsys):
    (checkout.wheels / "abacus-1.0-py3-none-any.whl").write_text("damaged")
    assert refusal(checkout, capsys).startswith("Could not install requirements.txt. Fix what pip")


def test_a_newer_python_gets_the_latest_release_that_is_allowed(checkout, capsys):
    for name, version in [("pip", "99"), ("abacus", "2.0"), ("abacus", "3.0")]:
        checkout.offer(name, version)
    checkout.set_up(newest=sys.version_info.minor - 1)
    assert checkout.installed() == ["abacus-2.0"]
    assert "which we have not tested" in capsys.readouterr().err
