"""A stand-in for a street map's server, whose every tile is one blue pixel."""

import struct
import threading
import zlib
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer


def _chunk(content):
    return struct.pack(">I", len(content) - 4) + content + struct.pack(">I", zlib.crc32(content))


_CHUNKS = (
    b"IHDR" + struct.pack(">IIBBBBB", 1, 1, 8, 2, 0, 0, 0),
    b"IDAT" + zlib.compress(b"\0\xb0\xd0\xff"),
    b"IEND",
)
_TILE = b"\x89PNG\r\n\x1a\n" + b"".join(map(_chunk, _CHUNKS))


class _Tiles(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.asked.append(self.path)
        self.send_response(self.server.status)
        self.send_header("Access-Control-Allow-Origin", "*")
        self.send_header("Cache-Control", "no-store")
        self.end_headers()
        self.wfile.write(_TILE)

    def log_message(self, *_):
        pass


@contextmanager
def tile_server():
    """It answers with its `status`, and lists the paths that were `asked`."""
    with ThreadingHTTPServer(("127.0.0.1", 0), _Tiles) as server:
        server.status, server.asked = 200, []
        server.tiles = f"http://127.0.0.1:{server.server_port}/{{z}}/{{x}}/{{y}}.png"
        threading.Thread(target=server.serve_forever, args=[0.05], daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()
