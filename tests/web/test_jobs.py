import os
import time

import pytest
from dash import Dash, Input, Output

from segdash.errors import InputError
from segdash.web import Settings, jobs
from segdash.web.site import Site
from tests.support.hosts import Job
from tests.support.made_up_town import town


def work(progress, ending):
    if ending == "refuses":
        raise InputError("Choose a county.")
    if ending == "dies":
        os._exit(1)
    if ending == "reports":
        return [[os.environ["SETTING"], hasattr(time, "marked_here")]]
    if ending == "lingers":
        time.sleep(60)
    return [1 / len(ending)]


def worker(**settings):
    app = Dash(__name__, suppress_callback_exceptions=True)
    app.layout = jobs.status("sum")
    site = Site(town(), Settings(writable=True, **settings))
    jobs.connect(app, site, "sum", work, [Output("answer", "children")], [Input("go", "value")])
    return app.server.test_client()


def start(client, ending):
    return Job(client, "answer", {"go": ending})


@pytest.mark.parametrize(
    ("ending", "answer", "problem"),
    [
        ("well", {"children": 0.25}, ""),
        ("refuses", None, "Choose a county."),
        ("", None, "Something went wrong in segdash itself."),
        ("dies", None, "The work stopped without a result"),
    ],
)
def test_however_a_job_ends_the_page_is_told(ending, answer, problem):
    result = start(worker(), ending).result()
    assert result.get("answer") == answer
    assert result["sum-problem"]["children"].startswith(problem)


def test_jobs_are_counted_across_workers_and_cancel_makes_room():
    first, second = worker(jobs=1), worker(jobs=1)
    lingering = start(first, "lingers")
    assert "as many jobs as it may" in start(second, "well").result()["sum-problem"]["children"]
    lingering.cancel("sum")
    assert start(second, "well").result(first)["answer"] == {"children": 0.25}


def test_a_job_is_stopped_when_its_time_is_up():
    result = start(worker(job_minutes=0.002), "lingers").result()
    assert "ran out of memory or time" in result["sum-problem"]["children"]


def test_a_job_inherits_the_environment_of_its_start_and_nothing_else(monkeypatch):
    """As on macOS and Windows, where it cannot be forked."""
    client = worker()
    monkeypatch.setattr(time, "marked_here", True, raising=False)
    for setting in ("first", "second"):
        monkeypatch.setenv("SETTING", setting)
        assert start(client, "reports").result()["answer"] == {"children": [setting, False]}
