"""Sets up on first use, then runs segdash with the given arguments."""

import os
import signal
import subprocess
import sys

from environment import PYTHON, ROOT, set_up

if __name__ == "__main__":
    set_up("requirements.txt")
    # Staying in the caller's folder keeps their paths right; -P keeps its files unimported.
    command = [str(PYTHON), "-P", "-m", "segdash", *sys.argv[1:]]
    os.environ["PYTHONPATH"] = str(ROOT)
    if os.name != "nt":
        os.execv(command[0], command)
    # Windows cannot replace a process. Ctrl+C reaches both, and segdash acts on it.
    signal.signal(signal.SIGINT, lambda *_: None)
    sys.exit(subprocess.call(command))
