import os
import time

import pytest
from dash import Dash, Input, Output

from segdash.errors import InputError
from segdash.web import Settings, jobs
from segdash.web.site import Site
from tests.made_up_town import town


def work(progress, ending):
    if ending == "refuses":
        raise InputError("Choose a county.")
    if ending == "dies":
        os._exit(1)
    return [1 / len(ending)]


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
    app = Dash(__name__, suppress_callback_exceptions=True)
    app.layout = jobs.status("sum")
    site = Site(town(), Settings(writable=True))
    jobs.connect(app, site, "sum", work, [Output("answer", "children")], [Input("go", "value")])
    visitor = app.server.test_client()
    body = {
        "output": "..answer.children...sum-problem.children..",
        "outputs": [{"id": name, "property": "children"} for name in ("answer", "sum-problem")],
        "inputs": [{"id": "go", "property": "value", "value": ending}],
        "changedPropIds": ["go.value"],
    }
    started = visitor.post("/_dash-update-component", json=body).json
    handles = {key: started[key] for key in ("cacheKey", "job")}
    for _ in range(600):
        reply = visitor.post("/_dash-update-component", json=body, query_string=handles).json
        if "response" in reply:
            break
        time.sleep(0.05)
    assert reply["response"].get("answer") == answer
    assert reply["response"]["sum-problem"]["children"].startswith(problem)
