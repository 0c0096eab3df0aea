"""The ways in which a job can fail to run or to end, whoever runs it."""

from typing import Any

from segdash.web.hosting import disk_space

BUSY, UNREACHABLE, NO_ROOM, DIED = "busy", "unreachable", "no-room", "died"
"""The first three stand in for the id of a job that was not started."""

_TOLD = {
    BUSY: "The server is already running as many jobs as it may. Try again when one has finished.",
    UNREACHABLE: "The job queue cannot be reached. The stored data are safe: try again shortly.",
    NO_ROOM: disk_space.FULL,
    DIED: "The work stopped without a result: it ran out of memory or time, or its worker was "
    "restarted or is not running. The stored data are safe. Try again, perhaps with less data.",
}


def failure(cause: str) -> dict[str, Any]:
    """The result that makes Dash call a job's `on_error`."""
    return {"background_callback_error": {"msg": f"[{cause}]", "tb": ""}}


def explain(error: Exception) -> str:
    cause = next((cause for cause in _TOLD if f"[{cause}]" in str(error)), DIED)
    # A job on a full disk dies without a word, since it has nowhere to leave one.
    lacks_room = cause == DIED and (disk_space.is_cause_of(error) or disk_space.is_full())
    return _TOLD[NO_ROOM if lacks_room else cause]
