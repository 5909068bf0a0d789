"""The `patchloom` command, which is the same program as in a build from source."""

import os
import signal
import subprocess
import sys

from . import _core


def main() -> int:
    # Beside the compiled module, which an editable install keeps apart from this file.
    program = os.path.join(os.path.dirname(_core.__file__), "bin", "patchloom")
    if sys.platform == "win32":
        return subprocess.call([program, *sys.argv[1:]])
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # Python ignores it, and a program would inherit that.
    os.execv(program, ["patchloom", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
