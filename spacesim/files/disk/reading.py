"""Finds a file, and reads its text in whatever encoding people have saved it."""

import codecs
import locale
import logging
import os
import sys
import unicodedata
from contextlib import suppress
from pathlib import Path

from spacesim import limits
from spacesim.errors import UserError, reason
from spacesim.files.disk.changes import track_file
from spacesim.files.disk.writing import note_input

log = logging.getLogger(__name__)
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SIGNATURES = {
    b"\x89PNG": "a PNG picture",
    b"\xff\xd8\xff": "a JPEG picture",
    b"%PDF-": "a PDF",
    b"PK\x03\x04": "a ZIP archive or an office document. Save it as plain text",
    b"{\\rtf": "rich text (RTF). Save it as plain text",
}


def normalized_name(name: str) -> str:
    """Return a name without what people vary: case, stray spaces, and how accents are composed."""
    return unicodedata.normalize("NFKC", name.strip().casefold())


def find(path: Path) -> Path:
    """Return `path`, or else the one existing file whose path differs only in letter case."""
    with suppress(OSError, ValueError):
        if not path.exists() and path.parent != path and len(path.parts) < 100:
            track_file(path)
            alike = [
                p
                for p in find(path.parent).iterdir()
                if normalized_name(p.name) == normalized_name(path.name)
            ]
            if len(alike) == 1:
                return alike[0]
    return path


def find_named(folder: Path, name: str) -> Path | None:
    """Return what a file in `folder` means by a name, which may have Windows' backslashes."""
    for spelling in (name, name.replace("\\", "/")):
        if os.path.exists(path := find(folder / spelling)):  # noqa: PTH110 - never raises
            return path
    return None


def read_bytes(path: Path, limit: int) -> bytes:
    """Return a file's bytes, or raise UserError if it is unreadable or larger than `limit`."""
    try:
        with path.open("rb") as file:
            note_input(path)
            track_file(path)
            # A pipe or a device has no size until it has been read.
            size = os.fstat(file.fileno()).st_size
            data = b"" if size > limit else file.read(size or limit + 1)
    except (OSError, ValueError) as error:
        raise UserError(f"{path}: cannot read it: {reason(error)}") from None
    if max(size, len(data)) > limit:
        raise UserError(f"{path}: the file is larger than the limit of {limit // limits.MB} MB")
    return data


def read_text(path: Path, limit: int, warn: bool = True) -> str:
    """Return a file's text with Unix line ends, from UTF-8, UTF-16 or a Windows code page.

    With `warn`, it says so when it has to guess the code page.
    """
    data = read_bytes(path, limit)
    for signature, kind in _SIGNATURES.items():
        if data.startswith(signature):
            raise UserError(f"{path}: this is not a text file, but {kind}")
    text = decode(path, data, warn).lstrip("\ufeff").removesuffix("\x1a")
    if "\0" in text:
        raise UserError(f"{path}: this is not a text file")
    if "\r" not in text:  # which is far quicker to find out than to replace nothing
        return text
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def decode(path: Path, data: bytes, warn: bool) -> str:
    """Decode bytes by their byte-order mark, or as UTF-8, or else by a code page."""
    marked = next((name for mark, name in _BYTE_ORDER_MARKS if data.startswith(mark)), None)
    even, odd = data[:400:2].count(0), data[1:400:2].count(0)
    if not marked and max(even, odd) > len(data[:400]) / 8:  # ASCII with every other byte zero
        marked = "utf-16-be" if even > odd else "utf-16-le"
    with suppress(UnicodeDecodeError):
        return data.decode(marked or "utf-8")
    if marked or b"\0" in data:
        raise UserError(f"{path}: this is not a text file, or it is cut short")
    # Nothing in a file tells its code page.
    if not (page := os.environ.get("SPACESIM_CODE_PAGE")):
        page = locale.getencoding() if sys.platform == "win32" else "cp1252"
        if warn:
            log.warning(
                f"{path}: not UTF-8, so read as {page}. If that is wrong, save it as UTF-8, or set "
                "SPACESIM_CODE_PAGE to its own, such as cp1251"
            )
    try:
        return data.removeprefix(codecs.BOM_UTF8).decode(page, errors="replace")
    except (LookupError, ValueError):
        raise UserError(f"SPACESIM_CODE_PAGE: there is no code page {page!r}") from None
