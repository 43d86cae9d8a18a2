"""From blocks of bytes to blocks of whole lines of text."""

import codecs
import io
import re
from collections.abc import Iterator
from itertools import chain

_BYTE_ORDER_MARKS = {  # the little-endian mark of UTF-32 starts with that of UTF-16
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp932", "gb18030", "cp949", "cp950"]
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")


def detect_encoding(head: bytes) -> tuple[str, bool]:
    """The encoding, and whether it is a guess. Code pages differ in names only, not in digits."""
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if head.startswith(mark):
            return encoding, False
    for encoding in ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be"):
        text = head[:4096].decode(encoding, "replace")
        if sum(character in "0123456789\r\n" for character in text) > len(text) / 20:
            return encoding, False
    try:
        codecs.getincrementaldecoder("utf-8")().decode(head)
    except UnicodeDecodeError:
        return _code_page(head), True
    return "utf-8", False


def _code_page(head: bytes) -> str:
    # One accent or degree sign is too little for a statistical guess, and is mostly Western.
    if not re.search(rb"[\x80-\xff]{3}", head):
        return "cp1252"
    from charset_normalizer import from_bytes

    words = b" ".join(line for line in head[:65536].splitlines() if not line.isascii())
    best = from_bytes(words, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else "cp1252"


def decode(blocks: Iterator[bytes], encoding: str) -> Iterator[str]:
    """Blocks of whole lines, joined by \\n, with none at the end.

    An undecodable byte becomes U+FFFD, which is reported with its line if it is in a number.
    """
    decoder = io.IncrementalNewlineDecoder(
        codecs.getincrementaldecoder(encoding)("replace"), translate=True
    )
    unfinished: list[str] = []
    for index, block in enumerate(chain(blocks, [b""])):
        try:
            text = decoder.decode(block, final=not block)
        except UnicodeError as error:
            raise ValueError(f"It is not {encoding} ({error}). Name another --encoding.") from None
        if index == 0 and len(_CONTROL.findall(text)) > len(text) / 100:
            raise ValueError(
                "It is neither text nor xlsx, .npy, .npz, .mat or HDF5. "
                "Export it as CSV, or name the --encoding if it is text."
            )
        # Files that were joined keep their byte-order marks; DOS ends a file with Ctrl-Z.
        lines, line_end, rest = text.replace("\ufeff", "").replace("\x1a", "").rpartition("\n")
        if line_end:
            whole, unfinished = "".join([*unfinished, lines]), []
            yield whole
        unfinished.append(rest)
    whole, unfinished = "".join(unfinished), []
    if whole:
        yield whole
