"""From a file's bytes to its text."""

from __future__ import annotations

import codecs
import re

import chardet

from .messages import Refusal, quoted

# UTF-32's little-endian mark begins with UTF-16's.
BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "UTF-32", codecs.BOM_UTF32_BE: "UTF-32", codecs.BOM_UTF8: "UTF-8",
    codecs.BOM_UTF16_LE: "UTF-16", codecs.BOM_UTF16_BE: "UTF-16"}
OTHER_FORMATS = {
    b"PK\3\4": "a workbook or a zip archive", b"\xd0\xcf\x11\xe0": "an Excel 97 workbook",
    b"\x1f\x8b": "compressed with gzip", b"%PDF-": "a PDF document", b"PAR1\x15": "a Parquet file",
    b"<?xml": "an XML document"}
# chardet takes about a second for each 100 kB, and is sure long before.
SAMPLE_BYTES = 20_000
LEAST_CONFIDENCE = 0.5
HIGH_BYTES = re.compile(rb"[\x80-\xff]+")


def is_mostly_utf8(data: bytes) -> bool:
    """Text in a code page is seldom valid UTF-8 by chance, so damage does not hide UTF-8."""
    text = data.decode("utf-8", "ignore")
    invalid_bytes = len(data) - len(text.encode())
    return len(text) - len(text.encode("ascii", "ignore")) >= invalid_bytes


def code_page_of(data: bytes) -> str:
    lines = (line for line in data.splitlines() if not line.isascii())
    sample = b"\n".join(lines)[:SAMPLE_BYTES]
    # Accents stand alone among ASCII letters. Too few to tell the Latin code pages apart, they
    # would lead chardet astray, whereas other scripts give it whole words.
    runs = HIGH_BYTES.findall(sample)
    if sum(map(len, runs)) < 2 * len(runs):
        return "Windows-1252"
    guess = chardet.detect(sample)
    if not guess["encoding"] or guess["confidence"] < LEAST_CONFIDENCE:
        raise Refusal("it is not in UTF-8, and its encoding is unclear. Name it with --encoding, "
                      "as in --encoding windows-1251.")
    return str(guess["encoding"])


def detect_encoding(data: bytes) -> str:
    for mark, name in BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return name
    # In UTF-16, every other byte of ASCII text is zero.
    start = data[:SAMPLE_BYTES]
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if abs(even - odd) > len(start) / 16:
        return "UTF-16BE" if even > odd else "UTF-16LE"
    return "UTF-8" if is_mostly_utf8(data) else code_page_of(data)


def decode(data: bytes, given: str | None, notes: list[str]) -> tuple[str, str]:
    """The text, and the name of its encoding."""
    for signature, kind in OTHER_FORMATS.items():
        if data.startswith(signature):
            raise Refusal(f"it is {kind}, not a CSV file. Save or unpack it as CSV.")
    encoding = given or detect_encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = len(re.findall("\r\n?|\n", data[:error.start].decode(encoding, "replace"))) + 1
        raise Refusal(f"line {line} is not valid {encoding} (byte 0x{data[error.start]:02X}). "
                      "Mend it, or name the file's encoding with --encoding.") from None
    if not given and not encoding.startswith("UTF"):
        example = re.search(r"[ -~]{0,12}[^\0-\x7f].{0,12}", text)
        notes.append(f"Read as {encoding}. If {quoted(example[0] if example else '')} looks "
                     "wrong, use --encoding.")
    # DOS ends a file with Ctrl-Z.
    return text.lstrip("\ufeff").removesuffix("\x1a"), encoding
