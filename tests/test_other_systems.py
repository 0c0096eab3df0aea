"""What differs on Windows and macOS, as far as it can be imitated on any system."""

import json
import mimetypes
import os
import socket
import subprocess
import sys
from pathlib import Path

import pytest

from segdash.store import disk
from segdash.web import Settings, create_app
from tests.support.hosts import ROOT
from tests.support.made_up_town import town

NAME = "Kahakaʻi Łódź 学校 é"  # noqa: RUF001


def in_code_page(*arguments):
    command = [sys.executable, "-m", "segdash", *map(str, arguments)]
    settings = os.environ | {"PYTHONIOENCODING": "cp1252"}
    return subprocess.run(command, cwd=ROOT, env=settings, capture_output=True, check=False)


def test_a_code_page_loses_no_name_in_data_and_stops_no_message(tmp_path):
    path = tmp_path / f"{NAME}.csv"
    rows = [f"{NAME},{NAME},2020,100,40,{NAME}", f"B,Other,2020,200,150,{NAME}"]
    path.write_text("\n".join(["id,name,year,total,white,district", *rows]), encoding="utf-8")
    assert NAME in in_code_page("watchlist", path).stdout.decode("utf-8")
    plan = in_code_page("plan", path, "--district", NAME, "--json").stdout.decode("cp1252")
    assert NAME in [school["id"] for school in json.loads(plan)["schools"]]
    refused = in_code_page("inspect", tmp_path / f"{NAME}−.csv")
    assert refused.returncode == 2
    assert "Kahaka'i \\u0141ódz \\u5b66\\u6821 é-.csv" in refused.stderr.decode("cp1252")


def test_a_script_is_not_sent_as_the_registry_has_it():
    mimetypes.add_type("text/plain", ".js")
    client = create_app(town(), Settings()).server.test_client()
    assert client.get("/assets/live.js").mimetype == "text/javascript"


def test_a_file_is_replaced_once_its_reader_has_closed_it(tmp_path, monkeypatch):
    replace, refusals = Path.replace, [PermissionError()] * 2

    def held_open(draft, target):
        if refusals:
            raise refusals.pop()
        return replace(draft, target)

    monkeypatch.setattr(Path, "replace", held_open)
    monkeypatch.setattr(disk, "_PAUSES", (0, 0))
    disk.write_atomically(tmp_path / "file", b"new")
    refusals += [PermissionError()] * 3
    with pytest.raises(PermissionError):
        disk.write_atomically(tmp_path / "file", b"newer")
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"new"]


def test_a_port_in_use_is_refused_before_the_server_can_share_it(cli, monkeypatch, tmp_path):
    monkeypatch.setattr(socket, "SO_EXCLUSIVEADDRUSE", socket.SO_KEEPALIVE, raising=False)
    monkeypatch.setattr("waitress.create_server", lambda *_, **__: pytest.fail("it would bind"))
    monkeypatch.setattr("segdash.web.create_app", lambda *_: None)
    with socket.create_server(("127.0.0.1", 0)) as taken:
        run = cli("serve", "--no-browser", "--port", taken.getsockname()[1])
    assert (run.code, "Choose another --port" in run.err) == (2, True)


def test_the_run_script_needs_no_shell_and_keeps_the_callers_folder(tmp_path):
    checkout, work = tmp_path / "a checkout", tmp_path / "work"
    for folder in (checkout / "scripts", checkout / "segdash", work):
        folder.mkdir(parents=True)
    for name in ("run.py", "environment.py"):
        (checkout / "scripts" / name).write_bytes((ROOT / "scripts" / name).read_bytes())
    (checkout / "requirements.txt").write_text("")
    program = "import os, sys; print(os.getcwd(), sys.argv[1:], sys.prefix); sys.exit(3)"
    (checkout / "segdash" / "__main__.py").write_text(program)
    command = [sys.executable, checkout / "scripts" / "run.py", "my file.csv"]
    first, second = (
        subprocess.run(command, cwd=work, capture_output=True, text=True, check=False)
        for _ in range(2)
    )
    assert first.stdout == second.stdout == f"{work} ['my file.csv'] {checkout / '.venv'}\n"
    assert (first.returncode, "Installing" in first.stderr, second.stderr) == (3, True, "")
