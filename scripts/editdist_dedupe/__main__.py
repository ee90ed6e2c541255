"""Turns the command's failures into a message and an exit status."""

import signal
import sys

from .messages import Refusal, say
from .options import parse_options


def main() -> int:
    options = parse_options()
    for number in signal.SIGINT, signal.SIGTERM, signal.SIGHUP:
        signal.signal(number, lambda received, _: sys.exit(128 + received))
    try:
        # Imported late, so that --help needs no library.
        from .command import run
        run(options)
    except ModuleNotFoundError as error:
        say(f"error: {sys.executable} lacks {error.name}. Install python3-{error.name}.")
    except Refusal as refusal:
        say(f"error: {refusal}")
    except OSError as error:
        say(f"error: {error.filename}: {error.strerror}" if error.filename else f"error: {error}")
    else:
        return 0
    return 1


sys.exit(main())
