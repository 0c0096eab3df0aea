"""Unpacks gzip and zip data a piece at a time, so that too much is refused before it is held."""

import bz2
import copy
import gzip
import io
import sys
from collections.abc import Callable, Iterator
from functools import partial
from zipfile import ZIP_BZIP2, ZIP_LZMA, ZIP_STORED, ZipFile

import numpy as np

from segdash.readers import limits
from segdash.readers.formats.files import CHUNK_BYTES

ZIP, GZIP = b"PK\x03\x04", b"\x1f\x8b"

_HELD_BYTES = 2**27
_LZMA_BYTES = 2**12
_NESTED = (b"<", b"{", b"[", b"/")


def gunzip(data: bytes, source: str) -> bytes:
    def pieces() -> Iterator[bytes]:
        with gzip.open(io.BytesIO(data)) as stream:
            yield from iter(partial(stream.read, CHUNK_BYTES), b"")

    return _joined(pieces, source)


def open_zip(data: bytes, source: str) -> ZipFile:
    """`member_pieces` holds each member to the size that it declares, so that can be trusted."""
    archive = ZipFile(io.BytesIO(data))
    unpacked = sum(member.file_size for member in archive.infolist())
    limits.within(limits.MAX_UNPACKED_BYTES, unpacked, "bytes unpacked", source)
    return archive


def unzip(archive: ZipFile, name: str, source: str) -> bytes:
    return _joined(partial(member_pieces, archive, name), source)


def member_pieces(archive: ZipFile, name: str) -> Iterator[bytes]:
    left = archive.getinfo(name).file_size
    for piece in _all_pieces(archive, name):
        if (left := left - len(piece)) < 0:
            raise ValueError(f"{name} is longer than it declares")
        yield piece


def _all_pieces(archive: ZipFile, name: str) -> Iterator[bytes]:
    # `zipfile` would stop at the declared size, where the workbook parser reads on.
    member = copy.copy(archive.getinfo(name))
    member.file_size = sys.maxsize
    method = member.compress_type
    # Of bzip2 and LZMA, `zipfile` unpacks at once all that it reads, and 4 kB of bzip2 hold 5 GB.
    if method == ZIP_BZIP2:
        member.compress_type = ZIP_STORED
        del member.CRC
    with archive.open(member) as packed:
        stream = bz2.open(packed) if method == ZIP_BZIP2 else packed  # noqa: SIM115
        size = _LZMA_BYTES if method == ZIP_LZMA else CHUNK_BYTES
        while piece := stream.read(size):
            yield piece


def _joined(pieces: Callable[[], Iterator[bytes]], source: str) -> bytes:
    """What is large is unpacked twice: once to be measured, and once to be kept."""
    content = io.BytesIO()
    for piece in _within_limits(pieces(), source):
        if content.tell() <= _HELD_BYTES:
            content.write(piece)
    if content.tell() > _HELD_BYTES:
        content = io.BytesIO()
        content.writelines(pieces())
    return content.getvalue()


def _within_limits(pieces: Iterator[bytes], source: str) -> Iterator[bytes]:
    size, lines, text = 0, 0, True
    for piece in pieces:
        size += len(piece)
        limits.within(limits.MAX_UNPACKED_BYTES, size, "bytes unpacked", source)
        # Markup and JSON may take many lines to a row.
        if size == len(piece):
            text = b"\0" not in piece and not piece.lstrip(b"\xef\xbb\xbf \r\n").startswith(_NESTED)
        if text:
            lines += int(np.count_nonzero(np.frombuffer(piece, np.uint8) == ord("\n")))
            limits.within(limits.MAX_ROWS, lines, "rows", source)
        yield piece
