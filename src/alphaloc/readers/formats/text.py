"""Text, CSV and TSV in any encoding, a block at a time."""

import codecs
import io
import re
from collections.abc import Iterator
from itertools import chain, islice

import numpy as np

from alphaloc.readers.options import Options
from alphaloc.readers.page import find_tables
from alphaloc.readers.page.rows import SAMPLE_CHARACTERS, SAMPLE_ROWS, Page
from alphaloc.readers.page.separators import detect_separator
from alphaloc.readers.page.splitting import MOST_LINES_IN_A_CELL, Lines
from alphaloc.readers.table import Table

_BYTE_ORDER_MARKS = {  # the little-endian mark of UTF-32 starts with that of UTF-16
    (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE): "utf-32",
    (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE): "utf-16",
    (codecs.BOM_UTF8,): "utf-8",
}
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp932", "gb18030", "cp949", "cp950"]
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_EXCEL_DECLARATION = re.compile(r'"?sep=(.)"?\s*', re.IGNORECASE)


def read_text(blocks: Iterator[bytes], options: Options) -> list[Table]:
    head = next(blocks)
    encoding, is_guess = (options.encoding, False) if options.encoding else _encoding(head)
    start = head[:4096].decode(encoding, "replace")
    if len(_CONTROL.findall(start)) > len(start) / 100:
        raise ValueError(
            "It is neither text nor a binary format that alphaloc knows. "
            "Export it as CSV, or name the --encoding if it is text."
        )
    # The first lines are split one by one, so they come in small pieces.
    cuts = [0, *(1 << power for power in range(12, 18) if 1 << power < len(head)), len(head)]
    pieces = (head[start:end] for start, end in zip(cuts, cuts[1:], strict=False))
    batches = _whole_lines(_as_utf8(chain(pieces, blocks), encoding), options.skip_lines)
    opening: list[Lines] = []
    for batch in batches:
        opening.append(batch)
        size = sum(len(each.data) for each in opening)
        if batch.first - opening[0].first > SAMPLE_ROWS or size > SAMPLE_CHARACTERS:
            break
    numbered = chain.from_iterable(batch.numbered() for batch in opening)
    lines = [line[: 1 << 16] for _, line in islice(numbered, SAMPLE_ROWS)]

    separator, doubts = options.separator, list[str]()
    if lines and (declared := _EXCEL_DECLARATION.fullmatch(lines[0])):
        separator = separator or declared[1]
        opening[0] = Lines(opening[0].first + 1, opening[0].data.partition(b"\n")[2])
    if separator is None:
        separator, doubts = detect_separator(lines, options)
    split = (batch._replace(separator=separator) for batch in chain(opening, batches))
    tables = find_tables(Page(split, separator), options)
    for table in tables:
        table.warnings += doubts
        if is_guess and not all(column.label.isascii() for column in table.columns):
            table.notes.append(f"The names are read as {encoding}. If wrong, pass --encoding.")
    return tables


def _encoding(head: bytes) -> tuple[str, bool]:
    """The encoding, and whether it is a guess. Code pages differ in names only, not in digits."""
    for marks, encoding in _BYTE_ORDER_MARKS.items():
        if head.startswith(marks):
            return encoding, False
    for encoding in ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be") * (b"\0" in head):
        text = head[:4096].decode(encoding, "replace")
        if sum(character in "0123456789\r\n" for character in text) > len(text) / 20:
            return encoding, False
    try:
        codecs.getincrementaldecoder("utf-8")().decode(head)
        return "utf-8", False
    except UnicodeDecodeError:
        # One accent or degree sign is too little for a statistical guess, and is mostly Western.
        if not re.search(rb"[\x80-\xff]{3}", head):
            return "cp1252", True
    from charset_normalizer import from_bytes

    words = b" ".join(line for line in head[:65536].splitlines() if not line.isascii())
    best = from_bytes(words, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else "cp1252", True


def _as_utf8(blocks: Iterator[bytes], encoding: str) -> Iterator[bytes]:
    """An undecodable byte becomes U+FFFD, which is reported with its line if it is in a number."""
    decoder = codecs.getincrementaldecoder(encoding)("replace")
    newlines = io.IncrementalNewlineDecoder(decoder, translate=True)
    for block in chain(blocks, [b""]):
        is_as_wanted = encoding == "utf-8" and block.isascii() and b"\r" not in block
        if is_as_wanted and newlines.getstate() == (b"", 0):
            yield block.replace(b"\x1a", b"")  # DOS ends a file with Ctrl-Z
            continue
        try:
            text = newlines.decode(block, final=not block)
        except UnicodeError as error:
            raise ValueError(f"It is not {encoding} ({error}). Name another --encoding.") from None
        # Files that were joined keep their byte-order marks.
        yield text.replace("\ufeff", "").replace("\x1a", "").encode(errors="replace")


def _whole_lines(blocks: Iterator[bytes], skip_lines: int) -> Iterator[Lines]:
    first = 1
    held: list[bytes | memoryview] = []
    for block in chain(blocks, [None]):
        end = 0 if block is None else block.rfind(b"\n") + 1
        if block is not None and not end:
            held.append(block)
            continue
        data = b"".join([*held, b"\n" * any(held) if block is None else memoryview(block)[:end]])
        # A quoted cell may span lines. But a lone quote, as in 5" disk, is never closed.
        is_open = b'"' in data and data.count(b'"') % 2
        if block and is_open and data.count(b"\n", data.rfind(b'"')) < MOST_LINES_IN_A_CELL:
            held.append(block)
            continue
        held = [block[end:]] if block else []
        count = int(np.count_nonzero(np.frombuffer(data, np.uint8) == ord("\n")))
        if (skip := max(skip_lines + 1 - first, 0)) < count:
            yield Lines(first + skip, data.split(b"\n", skip)[-1])
        first += count
