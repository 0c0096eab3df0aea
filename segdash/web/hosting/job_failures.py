"""The ways in which a job can fail to run or to end, whoever runs it."""

from typing import Any

BUSY, UNREACHABLE, DIED = "busy", "unreachable", "died"
"""The first two stand in for the id of a job that was not started."""

TOLD = {
    BUSY: "The server is already running as many jobs as it may. Try again when one has finished.",
    UNREACHABLE: "The job queue cannot be reached. The stored data are safe: try again shortly.",
    DIED: "The work stopped without a result: it ran out of memory or time, or its worker was "
    "restarted or is not running. The stored data are safe. Try again, perhaps with less data.",
}


def failure(cause: str) -> dict[str, Any]:
    """The result that makes Dash call a job's `on_error`."""
    return {"background_callback_error": {"msg": f"[{cause}]", "tb": ""}}


def explain(error: Exception) -> str:
    return next((text for cause, text in TOLD.items() if f"[{cause}]" in str(error)), TOLD[DIED])
