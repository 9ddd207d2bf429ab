"""The d2demu command, for those who have the engine from this package."""

import os
import signal
import subprocess
import sys

from ._engine import engine_path


def main() -> int:
    command = [str(engine_path()), *sys.argv[1:]]
    try:
        if sys.platform == "win32":
            # The engine gets the same Ctrl-C, and saves. A KeyboardInterrupt here would kill it first.
            signal.signal(signal.SIGINT, lambda *_: None)
            return subprocess.call(command)
        os.execv(command[0], command)
    except OSError as error:
        sys.exit(f"d2demu: cannot start {command[0]}: {error.strerror}.")


if __name__ == "__main__":
    sys.exit(main())
