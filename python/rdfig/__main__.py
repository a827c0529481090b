"""The `rdfig` command."""

import signal
import sys

from . import _native


def main() -> int:
    """Runs the command line in this process."""
    # Python would only note a Ctrl-C, and `--watch` and `explore` never return to see the note.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.run(sys.argv[1:])


if __name__ == "__main__":
    sys.exit(main())
