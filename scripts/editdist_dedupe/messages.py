"""What the command says to its user."""

import re
import sys

# A terminal would obey the control characters, and a surrogate is a file name's undecodable byte.
UNPRINTABLE = re.compile("[\0-\t\v-\x1f\x7f-\x9f\ud800-\udfff]")


class Refusal(Exception):
    """A fault in the input or the options. Its text names the cause and the cure."""


def printable(text: str) -> str:
    return UNPRINTABLE.sub(" ", text)


def say(text: str) -> None:
    print(printable(text), file=sys.stderr)


def clipped(text: str, length: int) -> str:
    return text if len(text) <= length else text[:length - 1] + "…"


def quoted(text: str) -> str:
    return '"' + clipped(" ".join(text.split()), 60) + '"'


def counted(number: int, noun: str, plural: str = "") -> str:
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"
