"""The `unmill` command."""

import os
import signal
import sys

from . import _core


def main() -> int:
    # Python's own handler would not run until the whole batch had ended.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _core.run_program([os.fsencode(word) for word in sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
