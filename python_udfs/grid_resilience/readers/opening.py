"""Opens a file by its content, whatever its name says."""

import bz2
import gzip
import io
import lzma
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

from grid_resilience.errors import InputError
from grid_resilience.readers import limits
from grid_resilience.readers.paths import is_data, is_unread
from grid_resilience.readers.sheet import Sheet, UnreadFile, damage_reported, too_large
from grid_resilience.readers.text_sheet import Opener, TextSheet
from grid_resilience.readers.typed_sheets import parquet_sheet, worksheets

_UNPACKERS: dict[bytes, Callable[..., Any]] = {
    b"\x1f\x8b": gzip.open,
    b"\xfd7zXZ": lzma.open,
    **{b"BZh%d1AY" % level: bz2.open for level in range(1, 10)},
}
_WORKBOOK_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
_MAX_NESTING = 4


def open_sheets(path: Path, name: str | None = None, encoding: str | None = None, setting: str = "") -> Iterator[Sheet]:
    """Every sheet of a file. They are called after `name`, by default the file's own.

    With `setting`, an archive gives the members that this setting takes, and an UnreadFile for each other one.
    """
    # A name that is not valid Unicode could not be stored.
    name = (name or path.name).encode(errors="replace").decode()
    try:
        if path.stat().st_size > limits.MAX_UNPACKED_BYTES:
            raise too_large(name, limits.MAX_UNPACKED_BYTES)
        yield from _sheets(lambda: path.open("rb"), name, encoding, 0, setting)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}. Check the path and its permissions.") from None


def _sheets(opener: Opener, name: str, encoding: str | None, depth: int, setting: str) -> Iterator[Sheet]:
    if depth > _MAX_NESTING:
        raise InputError(f"{name}: archives are nested more than {_MAX_NESTING} deep. Unpack the file first.")
    with opener() as stream, damage_reported(name):
        magic = stream.read(8)
    unpack = next((unpack for mark, unpack in _UNPACKERS.items() if magic.startswith(mark)), None)
    if unpack:
        yield from _sheets(partial(_unpacked, opener, unpack), name, encoding, depth + 1, setting)
    elif magic.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        yield from _zip_sheets(opener, name, encoding, depth, setting)
    elif magic.startswith(b"\xd0\xcf\x11\xe0"):
        yield from worksheets(_workbook_bytes(opener, name), name)
    elif magic.startswith(b"PAR1"):
        yield parquet_sheet(opener, name)
    else:
        yield TextSheet(name, opener, encoding)


def _zip_sheets(opener: Opener, name: str, encoding: str | None, depth: int, setting: str) -> Iterator[Sheet]:
    with damage_reported(name), opener() as stream, zipfile.ZipFile(stream) as archive:
        members = sorted(archive.infolist(), key=lambda member: member.filename)
    is_workbook = any(member.filename in _WORKBOOK_PARTS for member in members)
    limit = limits.MAX_WORKBOOK_BYTES if is_workbook else limits.MAX_UNPACKED_BYTES
    if sum(member.file_size for member in members) > limit:
        raise too_large(name, limit)
    if is_workbook:
        yield from worksheets(_workbook_bytes(opener, name), name)
        return
    for member in (member for member in members if not member.is_dir()):
        inner = f"{name}/{member.filename}"
        if is_data(Path(member.filename), setting):
            with damage_reported(name):
                yield from _sheets(partial(_member, opener, member), inner, encoding, depth + 1, setting)
        elif setting and is_unread(Path(member.filename), setting):
            yield UnreadFile(inner)


def _workbook_bytes(opener: Opener, name: str) -> io.BytesIO:
    data = io.BytesIO()
    with damage_reported(name), opener() as stream:
        while block := stream.read(1 << 20):
            data.write(block)
            if data.tell() > limits.MAX_WORKBOOK_BYTES:
                raise too_large(name, limits.MAX_WORKBOOK_BYTES)
    return data


@contextmanager
def _unpacked(opener: Opener, unpack: Callable[..., Any]) -> Iterator[Any]:
    with opener() as packed, unpack(packed) as stream:
        yield stream


@contextmanager
def _member(opener: Opener, member: zipfile.ZipInfo) -> Iterator[Any]:
    with opener() as packed, zipfile.ZipFile(packed) as archive, archive.open(member) as stream:
        yield stream
