"""Delimited text in any usual encoding, separator and line end."""

import csv
import io
import re
from collections import Counter, deque
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from functools import cached_property, partial
from itertools import islice
from typing import IO

from grid_resilience.decoding import WINDOWS_TEXT, encoding_of
from grid_resilience.errors import InputError
from grid_resilience.readers import limits
from grid_resilience.readers.sheet import Row, Sheet, damage_reported, too_large

Opener = Callable[[], AbstractContextManager[IO[bytes]]]
Line = tuple[int, str]

# A tie goes to the first: commas also turn up in numbers and dates, and the others seldom do.
_SEPARATORS = "\t;|,"
_NO_CONTENT = _SEPARATORS + ' \n\xa0\0"'
_SAMPLE_LINES = 200
_MAX_LINES_IN_A_ROW = 1_000
# ="007" is how exports keep a spreadsheet from dropping the zeros.
_FORMULA_GUARD = re.compile(r'^="(.*)"$')
_DATE = re.compile(r"\d[-/.]\w+[-/.]\d|\d{8}")

csv.field_size_limit(max(csv.field_size_limit(), 2 * limits.MAX_ROW_CHARACTERS))


class TextSheet(Sheet):
    def __init__(self, name: str, opener: Opener, encoding: str | None = None) -> None:
        super().__init__(name)
        self._opener = opener
        self._given_encoding = encoding
        # Whether the line read last had no line end, as when a download was cut off.
        self.ends_in_mid_line = self.ends_in_mid_quote = False

    @contextmanager
    def opened(self, below: int = 0) -> Iterator[IO[str]]:
        """The text below a line."""
        with damage_reported(self.name), self._opener() as stream:
            text = io.TextIOWrapper(stream, self._encoding, errors=WINDOWS_TEXT)
            deque(islice(text, below), maxlen=0)
            yield text

    def lines(self, below: int = 0) -> Iterator[Line]:
        longest, line, empty = limits.MAX_ROW_CHARACTERS, "\n", 0
        with self.opened(below) as text:
            for number, line in enumerate(iter(partial(text.readline, longest + 1), ""), start=below + 1):
                if len(line) > longest:
                    raise self.too_long(number)
                if not line.lstrip(_NO_CONTENT):
                    self.check_empty_lines(number, empty := empty + 1)
                yield number, line.strip("\n\ufeff\x1a\0")
        self.ends_in_mid_line = not line.endswith("\n")
        self.ends_in_mid_quote = line.count('"') % 2 == 1 and bool(re.search(r'[,;|\t]"[^"\n]+\Z', line))

    def count_lines(self, enough: int) -> int:
        lines = size = 0
        # No encoding takes more than four bytes for a character, so a whole block with no line end is too long a line.
        block_size = 4 * limits.MAX_ROW_CHARACTERS + 4
        with damage_reported(self.name), self._opener() as stream:
            while lines <= enough and (block := stream.read(block_size)):
                ends = block.count(b"\n") or block.count(b"\r")
                if not ends and len(block) == block_size:
                    raise self.too_long(lines + 1)
                lines, size = lines + ends, size + len(block)
                if size > limits.MAX_UNPACKED_BYTES:
                    raise too_large(self.name, limits.MAX_UNPACKED_BYTES)
        return lines

    def rows(self, below: int = 0) -> Iterator[Row]:
        separator = self.separator
        blank = f'{separator} \t\xa0"'
        lines = self.lines(below)
        read_ahead: deque[Line] = deque()
        while entry := (read_ahead.popleft() if read_ahead else next(lines, None)):
            number, line = entry
            if not line.strip(blank):
                continue
            cells = _quoted_row(line, separator, lines, read_ahead) if '"' in line else line.split(separator)
            if len(cells) > limits.MAX_COLUMNS:
                self.check_width(number, len(separator.join(cells).rstrip(separator).split(separator)))
            yield number, cells

    @cached_property
    def _encoding(self) -> str:
        with self._opener() as stream:
            head = stream.read(4096)
        encoding = encoding_of(head, self._given_encoding)
        text = head.decode(encoding, "replace").rstrip("\0")
        if text.startswith("%PDF") or len(re.findall(r"[\x00-\x08]", text)) > 2 + len(text) / 100:
            raise InputError(
                f"{self.name}: this is not text, a workbook or Parquet. Export the table as CSV or xlsx, "
                "or unpack it if it is a tar or 7z archive."
            )
        return encoding

    @cached_property
    def separator(self) -> str:
        """The one that cuts most lines into the same number of cells. csv.Sniffer is misled by titles and totals."""
        sample = [line[:20_000] for _, line in islice(self.lines(), _SAMPLE_LINES)]
        if sample and (declared := re.fullmatch(r'"?sep=(.)"?', sample[0].strip(" "), re.IGNORECASE)):
            return declared[1]
        unquoted = re.sub(r'"[^"]*"', "", "\n".join(sample)).split("\n")
        # Comments do not vote, unless there is nothing else.
        unquoted = [line for line in unquoted if not line.startswith("#") and line.strip()] or unquoted

        def agreeing_lines(separator: str) -> int:
            counts = Counter(line.count(separator) for line in unquoted if separator in line)
            return max(counts.values(), default=0)

        best = max(_SEPARATORS, key=agreeing_lines)
        return best if agreeing_lines(best) else ","


def _quoted_row(first: str, separator: str, lines: Iterator[Line], read_ahead: deque[Line]) -> list[str]:
    """The row that begins with `first`. A quote that is never closed spoils its own line, and swallows no other."""
    cells = _split(first, separator)
    if cells is not None:
        return cells
    taken: list[Line] = []
    text = first
    while len(taken) < _MAX_LINES_IN_A_ROW and len(text) <= limits.MAX_ROW_CHARACTERS:
        entry = read_ahead.popleft() if read_ahead else next(lines, None)
        if entry is None:
            break
        taken.append(entry)
        text += "\n" + entry[1]
        if '"' in entry[1] and (cells := _split(text, separator, strict=True)) is not None:
            break
    if cells and not _are_whole_rows(text, separator, len(cells)):
        return cells
    read_ahead.extendleft(reversed(taken))
    whole, _, rest = first.rpartition('"')
    return _split(whole + rest, separator) or first.split(separator)


def _split(text: str, separator: str, strict: bool = False) -> list[str] | None:
    """The cells; None while a quote is open; no cells if `strict` and a quote closes in the middle of one."""
    reader = csv.reader((text, ""), delimiter=separator, skipinitialspace=True, strict=strict)
    try:
        cells = next(reader)
    except csv.Error:
        cells = []
    if reader.line_num > 1:
        return None
    return [_FORMULA_GUARD.sub(r"\1", cell) for cell in cells] if '="' in text else cells


def _are_whole_rows(text: str, separator: str, width: int) -> bool:
    """True where two stray quotes, and not a cell with line breaks, hold these lines together."""
    lines = [line for line in text.split("\n") if line]
    whole = [line.count(separator) >= width - 1 for line in lines]
    dated = (is_whole and _DATE.search(line) for line, is_whole in zip(lines[1:-1], whole[1:-1], strict=True))
    return width > 2 and (all(whole) or any(dated))
