"""What every kind of file looks like to a reader."""

from collections.abc import Iterator
from contextlib import contextmanager

from grid_resilience.errors import GridresError, InputError
from grid_resilience.readers import limits

Row = tuple[int, list[str]]


class Sheet:
    """A text file, a member of an archive, a worksheet or a Parquet file. It can be read any number of times."""

    # Set where the file says that a service gave only its first records.
    is_one_page = False

    def __init__(self, name: str) -> None:
        self.name = name

    def __str__(self) -> str:
        return self.name

    def rows(self) -> Iterator[Row]:
        """Each row that is not empty: its first line as an editor counts, and its cells as text, not trimmed."""
        raise NotImplementedError

    def lines(self) -> Iterator[tuple[int, str]]:
        """Each line with its number and without its line end."""
        return ((line, ",".join(cells)) for line, cells in self.rows())

    def count_lines(self, enough: int) -> int:
        """About how many lines there are, told far sooner than they can be read. It may stop above `enough`."""
        raise NotImplementedError

    def too_long(self, line: int) -> InputError:
        return InputError(
            f"{self.name}, line {line}: longer than the limit of {limits.MAX_ROW_CHARACTERS:,} characters. "
            "Check that the file is a table, and export it without its longest text."
        )

    def check_empty_lines(self, line: int, empty: int) -> None:
        """`empty` counts the empty lines up to this one."""
        if empty - (line - empty) > limits.MAX_EMPTY_LINES:
            raise InputError(
                f"{self.name}, line {line}: past the limit of {limits.MAX_EMPTY_LINES:,} empty lines. "
                "Delete them, or export the table again."
            )

    def check_width(self, line: int, width: int) -> None:
        if width > limits.MAX_COLUMNS:
            raise InputError(
                f"{self.name}, line {line}: {width:,} columns, and the limit is {limits.MAX_COLUMNS:,}. "
                "Export only the columns that you need."
            )


class UnreadFile(Sheet):
    """A file in a folder or an archive that is taken for a document. It has no rows, and is there to be named."""

    def rows(self) -> Iterator[Row]:
        return iter(())

    def count_lines(self, enough: int) -> int:
        return 0


class RowLimit:
    """A limit on the lines of all files of a setting, so that too many are refused before any is read."""

    def __init__(self, rows: int, setting: str) -> None:
        self._rows = self._left = rows
        self._setting = setting

    def count(self, sheet: Sheet) -> None:
        self._left -= sheet.count_lines(self._left)
        if self._left < 0:
            raise InputError(
                f"{sheet.name}: the setting {self._setting} passes its limit of {self._rows:,} rows. "
                "Check that this is the right file, or analyse a shorter period or one region at a time."
            )


def too_large(name: str, limit: int) -> InputError:
    return InputError(f"{name}: unpacked, it is above the limit of {limit / 1e9:g} GB. Split it into CSV files.")


@contextmanager
def damage_reported(name: str) -> Iterator[None]:
    """The unpacking libraries have no common error for a damaged file, and the Rust one may even panic."""
    try:
        yield
    except (GridresError, MemoryError, PermissionError, KeyboardInterrupt, SystemExit, GeneratorExit):
        raise
    except BaseException as error:
        cause = " ".join(str(error).split()) or type(error).__name__
        raise InputError(
            f"{name}: the file is damaged, cut short or locked by a password ({cause}). Export or download it again."
        ) from None
