import io
import os

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from segdash.errors import InputError
from segdash.readers import limits
from segdash.store import uploads


def hold(name="fall 2015-16.csv", content=b"id,total"):
    return uploads.hold(name, io.BytesIO(content), len(content))


def test_a_file_keeps_its_name_and_content_until_released(home):
    token = hold()
    path = uploads.path_of(token)
    assert (path.name, path.read_bytes()) == ("fall 2015-16.csv", b"id,total")
    uploads.release([token])
    assert list((home / "uploads").iterdir()) == []


@given(st.text())
@example("../../up.csv")
@example("C:\\up.csv")
@example("..")
@example("é" * 300 + ".csv")
def test_any_name_gives_one_plain_file_name(name):
    plain = uploads.plain_name(name)
    assert 0 < len(plain.encode()) < 200
    assert not set(plain) & set("/\\:\0")
    assert not plain.startswith(".")


def test_only_a_token_finds_or_releases_a_file(home):
    token = hold()
    for text in ("", ".", f"../uploads/{token}", "*"):
        uploads.release([text])
        with pytest.raises(InputError, match="Add it again"):
            uploads.path_of(text)
    assert uploads.path_of(token).exists()


def test_too_much_is_refused_unread(monkeypatch):
    with pytest.raises(InputError, match="past the limit"):
        uploads.hold("big.csv", None, limits.MAX_FILE_BYTES + 1)
    monkeypatch.setattr(uploads, "MAX_HELD_BYTES", 10)
    hold()
    with pytest.raises(InputError, match="Too much is waiting"):
        uploads.hold("more.csv", None, 3)


def test_an_upload_cut_short_is_not_kept(home):
    with pytest.raises(InputError, match="Only part"):
        uploads.hold("fall.csv", io.BytesIO(b"id,to"), 8)
    assert list((home / "uploads").iterdir()) == []


def test_forgotten_uploads_go_with_a_later_one():
    old = uploads.path_of(hold())
    os.utime(old.parent, (0, 0))
    hold()
    assert not old.exists()
