"""Starts another Python that finds the same modules, and talks to it through its standard input.

A fork would inherit the locks of a busy worker's other threads, can crash on macOS, and does not
exist on Windows. `multiprocessing` would run the user's main script again.
"""

import os
import subprocess
import sys
from typing import Any

# The terminal's Ctrl+C is for the server to act on.
_PROGRAM = "import signal; signal.signal(signal.SIGINT, signal.SIG_IGN); import {0}; {0}.main()"


def start(module: str, **options: Any) -> "subprocess.Popen[bytes]":
    """Runs the module's `main`. `options` are those of `Popen`."""
    return subprocess.Popen(
        [sys.executable, "-P", "-c", _PROGRAM.format(module)],
        stdin=subprocess.PIPE,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)} | options.pop("env", {}),
        **options,
    )
