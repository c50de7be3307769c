"""The `hitset` command, which is the same program as the one that cargo installs."""

import signal
import sys

from ._native import command


def main() -> int:
    """Run the command line, and give its exit status."""
    # Python's own handler would only note a Ctrl-C, for code that does not run until the end.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    return command(["hitset", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
