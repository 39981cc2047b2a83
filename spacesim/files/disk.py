"""The one way in and the one way out: text as people save it, and writes that lose nothing."""

import codecs
import errno
import locale
import logging
import os
import secrets
import shutil
import sys
import time
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path

from spacesim.errors import UserError

log = logging.getLogger(__name__)
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def fold(name: str) -> str:
    """A name without what people vary: case, stray spaces, and how accents are composed."""
    return unicodedata.normalize("NFKC", name.strip().casefold())


def find(path: Path) -> Path:
    """`path`, or else the one existing file whose path differs from it in letter case alone."""
    with suppress(OSError, ValueError):
        if not path.exists() and path.parent != path and len(path.parts) < 100:
            alike = [p for p in find(path.parent).iterdir() if fold(p.name) == fold(path.name)]
            if len(alike) == 1:
                return alike[0]
    return path


def read_text(path: Path, limit: int) -> str:
    """A file's text with "\\n" for line ends, from UTF-8, UTF-16 or a Windows code page."""
    try:
        with path.open("rb") as file:
            # A pipe or a device has no size until it has been read.
            too_large = os.fstat(file.fileno()).st_size > limit
            data = b"" if too_large else file.read(limit + 1)
    except (OSError, ValueError) as error:
        raise UserError(f"{path}: cannot read it: {_reason(error)}") from None
    if too_large or len(data) > limit:
        raise UserError(f"{path}: the file is larger than the limit of {limit // 2**20} MB")
    text = _decode(path, data).lstrip("\ufeff").removesuffix("\x1a")
    if "\0" in text:
        raise UserError(f"{path}: this is not a text file")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _decode(path: Path, data: bytes) -> str:
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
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
        log.warning(
            f"{path}: not UTF-8, so read as {page}. If that is wrong, save it as UTF-8, or set "
            "SPACESIM_CODE_PAGE to its own, such as cp1251"
        )
    try:
        return data.removeprefix(codecs.BOM_UTF8).decode(page, errors="replace")
    except LookupError:
        raise UserError(f"SPACESIM_CODE_PAGE: there is no code page {page!r}") from None


def _reason(error: Exception) -> str:
    return str(getattr(error, "strerror", None) or error)


@contextmanager
def blaming(path: Path) -> Iterator[None]:
    """Turn a failure to write into a message that names `path`."""
    try:
        yield
    except (OSError, UnicodeError) as error:
        raise UserError(f"{path}: cannot write it: {_reason(error)}") from None


def make_folder(folder: Path) -> None:
    with blaming(folder):
        folder.mkdir(parents=True, exist_ok=True)


@contextmanager
def _draft(path: Path) -> Iterator[Path]:
    """A new empty file beside `path`, gone afterwards."""
    with blaming(path):
        if path.exists() and not (path.is_file() and os.access(path, os.W_OK)):
            raise OSError(errno.EACCES, "it is a folder, a device or read-only")
        draft = path.resolve().with_name(f".spacesim-{secrets.token_hex(6)}{path.suffix}")
        draft.touch(exist_ok=False)
        try:
            yield draft
        finally:
            draft.unlink(missing_ok=True)


def check_writable(path: Path) -> None:
    """Fail now, and not after the work, if `path` cannot be written."""
    with _draft(path):
        if not path.exists():  # only trying tells whether this system allows the name
            path.resolve().touch(exist_ok=False)
            path.resolve().unlink()


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A file to fill, which takes the place of `path` only if the block ends well."""
    with _draft(path) as draft:
        yield draft
        with draft.open("rb+") as file:
            os.fsync(file.fileno())
        if path.exists():
            shutil.copymode(path, draft)
        draft.replace(path.resolve())


@contextmanager
def fresh(folder: Path, stem: str, suffix: str) -> Iterator[Path]:
    """Claim a name with the date that no file has yet, and give it up if the block fails."""
    stamp = time.strftime("%Y%m%d-%H%M%S")
    for n in count(1):
        path = folder / f"{stem}-{stamp}{f'-{n}' if n > 1 else ''}{suffix}"
        with blaming(path), suppress(FileExistsError):
            path.touch(exist_ok=False)
            break
    try:
        yield path
    except BaseException:
        path.unlink(missing_ok=True)
        raise
