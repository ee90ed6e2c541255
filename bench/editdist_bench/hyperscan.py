"""Hyperscan's approximate matching of many literals at once, through its C interface."""

import ctypes
import ctypes.util
import time
from ctypes import POINTER, byref, c_char_p, c_int, c_uint, c_ulonglong, c_void_p
from dataclasses import dataclass

from .harness import BenchError

# From hs_compile.h.
FLAG_DOTALL = 2
FLAG_SINGLEMATCH = 8
EXT_FLAG_EDIT_DISTANCE = 8
MODE_BLOCK = 1

OnMatch = ctypes.CFUNCTYPE(c_int, c_uint, c_ulonglong, c_ulonglong, c_uint, c_void_p)


class Extension(ctypes.Structure):
    _fields_ = [("flags", c_ulonglong), ("min_offset", c_ulonglong), ("max_offset", c_ulonglong),
                ("min_length", c_ulonglong), ("edit_distance", c_uint),
                ("hamming_distance", c_uint)]


class CompileError(ctypes.Structure):
    _fields_ = [("message", c_char_p), ("expression", c_int)]


@dataclass(frozen=True)
class Result:
    pairs: int
    compile_seconds: float
    scan_seconds: float


def count_pairs(patterns: list[str], texts: list[str], k: int) -> Result | None:
    """None if the library is missing or does not run on this CPU. All strings are ASCII."""
    name = ctypes.util.find_library("hs")
    if name is None or (library := ctypes.CDLL(name)).hs_valid_platform() != 0:
        return None

    size = len(patterns)
    literals = ["".join(f"\\x{ord(each):02x}" for each in pattern).encode() for pattern in patterns]
    extension = ctypes.pointer(Extension(flags=EXT_FLAG_EDIT_DISTANCE, edit_distance=k))
    database, scratch, error = c_void_p(), c_void_p(), POINTER(CompileError)()
    started = time.perf_counter()
    if library.hs_compile_ext_multi(
            (c_char_p * size)(*literals), (c_uint * size)(*[FLAG_DOTALL | FLAG_SINGLEMATCH] * size),
            (c_uint * size)(*range(size)), (POINTER(Extension) * size)(*[extension] * size), size,
            MODE_BLOCK, None, byref(database), byref(error)):
        raise BenchError(f"Hyperscan refuses the patterns: {error.contents.message.decode()}")
    compiled = time.perf_counter()

    pairs = 0

    def count(*_: object) -> int:
        nonlocal pairs
        pairs += 1
        return 0

    on_match = OnMatch(count)
    if library.hs_alloc_scratch(database, byref(scratch)) or any(
            library.hs_scan(database, text.encode(), len(text), 0, scratch, on_match, None)
            for text in texts):
        raise BenchError("Hyperscan's scan failed")
    result = Result(pairs, compiled - started, time.perf_counter() - compiled)
    library.hs_free_scratch(scratch)
    library.hs_free_database(database)
    return result
