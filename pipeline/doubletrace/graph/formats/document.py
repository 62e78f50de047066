"""One input file: its bytes, its text, and messages that point into it.

Unpacking, decoding and size limits live here, so that every format gets them.
"""

import codecs
import gzip
import io
import re
import unicodedata
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from functools import cached_property
from typing import BinaryIO

from doubletrace.errors import InputError
from doubletrace.graph.model import MAX_VERTICES

MAX_BYTES = 32 << 20  # after unpacking
MAX_GZIP_PARTS = 100_000
MAX_LINES = 1_000_000
MAX_LINE_LENGTH = 100_000  # the longest sparse6 line within MAX_VERTICES is half of this
MAX_DEPTH = 50  # of nested lists or tags
MAX_EDGES = MAX_VERTICES * (MAX_VERTICES - 1) // 2
TOO_MANY_EDGES = (
    f"There are too many edges for a simple graph within the limit of {MAX_VERTICES} vertices. "
    "Use a smaller graph."
)

GZIP = b"\x1f\x8b"
BYTE_ORDER_MARKS = {  # UTF-32 first: its mark begins with that of UTF-16
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
XML_ENCODING = re.compile(rb"""<\?xml[^>]{0,99}encoding=["']([A-Za-z][\w.-]{0,40})["']""")
INVISIBLE = re.compile(r"[\ufeff\u200b\u200e\u200f\u2060\xad]")  # would split one label into two
CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f]")

Line = tuple[int, str]  # its number, from 1, and its text


@dataclass
class Document:
    path: str  # for messages
    name: str  # for graphs
    data: bytes
    notes: list[str] = field(default_factory=list)

    @property
    def suffix(self) -> str:
        """The extension in lower case, without its dot and without `.gz`."""
        stem, _, suffix = self.name.lower().removesuffix(".gz").rpartition(".")
        return suffix if stem else ""

    @property
    def wide_encoding(self) -> str | None:
        """UTF-16 or UTF-32, if the data looks like text in one of them."""
        marked = (name for mark, name in BYTE_ORDER_MARKS.items() if self.data.startswith(mark))
        return next(marked, None) or _unmarked_utf16(self.data[:400])

    @cached_property
    def text(self) -> str:
        """The decoded text, with every kind of line end as a newline."""
        text = INVISIBLE.sub("", self._decoded()).rstrip("\x1a\0")
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
        if control := CONTROL.search(text):
            raise self.error(
                f"Byte {ord(control[0]):#04x} is not text, so the file is damaged or in a binary "
                "format that doubletrace does not read. Save it as graph6, an edge list or a mesh.",
                text.count("\n", 0, control.start()) + 1,
            )
        return unicodedata.normalize("NFC", text)

    @cached_property
    def lines(self) -> list[Line]:
        """The lines that are not blank."""
        if self.text.count("\n") > MAX_LINES:
            raise self.error(f"The file has over {MAX_LINES:,} lines, the limit. Split it.")
        lines = [(k, line) for k, line in enumerate(self.text.split("\n"), 1) if line.strip()]
        for number, line in lines:
            if len(line) > MAX_LINE_LENGTH:
                raise self.error(
                    f"The line has {len(line):,} characters, too many for a graph within the "
                    f"limit of {MAX_VERTICES} vertices. Use a smaller graph.",
                    number,
                )
        return lines

    def error(self, cause: str, place: int | str | None = None) -> InputError:
        """An error at a line, or at a place such as "face 3" in a binary file."""
        where = f"line {place}" if isinstance(place, int) else place
        return InputError(f"{self.path}, {where}: {cause}" if where else f"{self.path}: {cause}")

    @contextmanager
    def at(self, place: int | str | None) -> Iterator[None]:
        """Add the file and the place to an error from code that knows neither."""
        try:
            yield
        except InputError as error:
            if place is None and self.path == self.name and str(error).startswith(self.name):
                raise
            raise self.error(str(error), place) from None

    def graph_name(self, index: int, total: int) -> str:
        return self.name if total == 1 else f"{self.name}#{index + 1}"

    def _decoded(self) -> str:
        data = self.data
        if wide := self.wide_encoding:
            try:
                return data.decode(wide)
            except UnicodeDecodeError as error:
                line = data[: error.start].decode(wide, "replace").count("\n") + 1
                raise self.error(
                    f"The {wide.upper()} text is damaged or cut short. Save the file again.", line
                ) from None
        with suppress(UnicodeDecodeError):
            return data.decode()
        if declared := XML_ENCODING.match(data):
            with suppress(LookupError, ValueError):
                return data.decode(declared[1].decode()).encode().decode()  # no lone surrogates
        if mixed := _line_in_another_encoding(data):
            raise self.error(
                "This line is not UTF-8 but others are, so one label could read as two. "
                "Save the whole file as UTF-8.",
                mixed,
            )
        self.notes.append(
            "The text is not UTF-8, so it was read as Windows-1252. If labels look wrong, "
            "save the file as UTF-8."
        )
        # Every byte keeps a character of its own, so different labels stay different.
        table = "".join(bytes([b]).decode("cp1252", "ignore") or chr(b) for b in range(256))
        return data.removeprefix(codecs.BOM_UTF8).decode("latin-1").translate(table)


def _line_in_another_encoding(data: bytes) -> int | None:
    """The first line that is not UTF-8, if most letters are, or one letter comes both ways."""
    text = data.decode(errors="surrogateescape")
    stray = {byte: text.count(chr(0xDC00 + byte)) for byte in range(0x80, 0x100)}
    strays = sum(stray.values())
    letters = len(text) - len(text.encode("ascii", "ignore")) - strays
    places = [
        text.find(chr(0xDC00 + byte))
        for byte, count in stray.items()
        if count and (letters > strays or (byte >= 0xC0 and chr(byte) in text))
    ]
    return text.count("\n", 0, min(places)) + 1 if places else None


def _unmarked_utf16(head: bytes) -> str | None:
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 5 and min(even, odd) <= len(head) / 100:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def load(stream: BinaryIO, path: str, name: str) -> Document:
    """Read a stream to its end, unpacking gzip, but never more than MAX_BYTES."""
    # A name that is not Unicode could not be stored in Parquet.
    document = Document(path, name.encode(errors="replace").decode(), stream.read(MAX_BYTES + 1))
    if document.data.startswith(GZIP) and len(document.data) <= MAX_BYTES:
        if document.data.count(GZIP + b"\x08") > MAX_GZIP_PARTS:  # empty ones would cost time only
            raise document.error(f"The gzip data has over {MAX_GZIP_PARTS:,} parts. Pack it again.")
        try:
            document.data = gzip.GzipFile(fileobj=io.BytesIO(document.data)).read(MAX_BYTES + 1)
        except (OSError, EOFError, zlib.error):
            raise document.error("The gzip data is damaged or cut short. Copy it again.") from None
    if len(document.data) > MAX_BYTES:
        raise document.error(
            f"The content is larger than {MAX_BYTES >> 20} MiB, the limit. "
            "If it holds many graphs, split it."
        )
    return document


def too_many_vertices(n: int | None = None) -> str:
    size = f"{n:,}" if n else f"over {MAX_VERTICES}"
    return f"The graph has {size} vertices. The limit is {MAX_VERTICES}; use a smaller graph."


def quoted(text: str) -> str:
    """A piece of the user's file, cut to fit in a message.

    >>> print(quoted("a\\tb"))
    'a\\tb'
    """
    return repr(text if len(text) <= 50 else text[:47] + "...")
