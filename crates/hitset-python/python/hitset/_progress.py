"""Shows one line of progress on long work, in a terminal or a notebook."""

import sys
import time

# Work that ends sooner shows nothing.
QUIET_SECONDS = 1.0


class Progress:
    """A context in which calling this with a text shows it. The line is wiped at the end."""

    def __init__(self, is_wanted: bool | None) -> None:
        is_watched = "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
        self._is_shown = is_watched if is_wanted is None else is_wanted
        self._start = time.monotonic()
        self._line = ""

    def __enter__(self) -> "Progress":
        return self

    def __call__(self, text: str) -> None:
        """Show a text with the seconds so far."""
        seconds = time.monotonic() - self._start
        if self._is_shown and seconds >= QUIET_SECONDS:
            self._write(f"hitset: {text or 'working'} ({seconds:.0f} s)")

    def __exit__(self, *_: object) -> None:
        self._write("", end="\r")

    def _write(self, line: str, end: str = "") -> None:
        if line != self._line:
            print(f"\r{line:<{len(self._line)}}", end=end, file=sys.stderr, flush=True)
            self._line = line
