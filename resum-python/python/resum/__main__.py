"""The `resum` program, which is also `python -m resum`."""

import signal
import sys

from . import _native


def main() -> None:
    """Runs the command line, and exits with its code."""
    # Python's own handler would only act once the program had ended.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    sys.exit(_native.main(["resum", *sys.argv[1:]]))


if __name__ == "__main__":
    main()
