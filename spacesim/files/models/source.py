"""One model as it is being read: the files that it names, its limits, and what to say of it."""

import os
import re
from collections.abc import Callable
from pathlib import Path, PurePosixPath

import numpy as np

from spacesim import limits
from spacesim.errors import UserError
from spacesim.files.disk.reading import find, read_bytes
from spacesim.files.images import TooLarge, texels_of
from spacesim.rotation.vectors import AnyArray

# A URL, or //host/share, which Windows would fetch. One letter before a colon is a drive.
_REMOTE = re.compile(r"[A-Za-z][\w+.-]+:|//|/\?\?/")


class Source:
    """A model's file, as its reader sees it. It gathers the warnings."""

    def __init__(self, path: Path, say: Callable[[str], None]) -> None:
        self.path, self._say = path, say
        self._passed_over: dict[str, None] = {}
        self._warnings: dict[str, None] = {}
        self._textures: dict[object, AnyArray | None] = {}
        self._pixels = 0

    def error(self, cause: str) -> UserError:
        return UserError(f"{self.path}: {cause}")

    def warn(self, text: str) -> None:
        self._warnings[text] = None

    def pass_over(self, what: str) -> None:
        self._passed_over[what] = None

    def warnings(self) -> list[str]:
        """Each once."""
        warnings = list(self._warnings)
        if self._passed_over:
            warnings.append(f"not drawn: {', '.join(self._passed_over)}")
        return warnings

    def data(self) -> bytes:
        if not (data := read_bytes(self.path, limits.MODEL_BYTES)):
            raise self.error("the file is empty")
        if data.startswith(b"version https://git-lfs"):
            raise self.error("this only points to the model; fetch that with `git lfs pull`")
        return data

    def check_size(self, triangles: int = 0, points: int = 0) -> None:
        """Call this before the work, as soon as the numbers are known."""
        for count, limit, what in (
            (triangles, limits.TRIANGLES, "triangles"),
            (points, limits.POINTS, "points or vertices"),
        ):
            if count > limit:
                raise self.error(f"it has {count:,} {what}; the limit is {limit:,}")

    def find(self, name: str, beside: Path | None = None) -> Path:
        """The local file that a model names. FileNotFoundError says why there is none.

        A name from another machine is also looked for by its last parts, beside the model.
        """
        name = re.sub(r"^file:(///(?=\w:)|//(?=/))", "", name.replace("\\", "/"))  # a local URL
        folder = (beside or self.path).parent
        if _REMOTE.match(name):
            raise FileNotFoundError("only local files are read")
        parts = PurePosixPath(name).parts
        last = "".join(parts[-1:])
        for place in (name, "/".join(parts[-2:]), last, f"textures/{last}"):
            if os.path.isfile(path := find(folder / place)):  # noqa: PTH113 - never raises
                return path
        raise FileNotFoundError("there is no such file")

    def named_bytes(self, name: str, beside: Path | None = None) -> bytes:
        return read_bytes(self.find(name, beside), limits.MODEL_BYTES)

    def texels(self, name: str, read: Callable[[], bytes]) -> AnyArray | None:
        """A texture, read once. If it cannot be had, the model is shown without it."""
        if name not in self._textures:
            self._say(f"texture {len(self._textures) + 1}")
            try:
                self._textures[name] = texels = texels_of(read())
                self._pixels += texels.size // 4
            except TooLarge as error:
                raise self.error(f"the texture {name[:200]!r}: {error}") from None
            except (OSError, ValueError, UserError) as error:
                self._textures[name] = None
                self.warn(f"shown without the texture {name[:200]!r}: {error}")
            if self._pixels > limits.MODEL_PIXELS:
                raise self.error(f"its textures pass the limit of {limits.MODEL_PIXELS:,} pixels")
        return self._textures[name]


def fractions(colors: AnyArray | None) -> AnyArray | None:
    """Colours from 0 to 1, which a file may have up to 1, 255 or 65,535."""
    if colors is None or not colors.size:
        return None
    most = np.nanmax(colors)
    white = 65535 if most > 255 else 255 if most > 1.001 or colors.dtype == np.uint8 else 1
    return np.nan_to_num(colors.astype(np.float32) / white).clip(0, 1)


def from_top(uv: AnyArray | None) -> AnyArray | None:
    """OBJ and PLY count v from a picture's bottom."""
    return None if uv is None else np.column_stack([uv[:, 0], 1 - uv[:, -1]])
