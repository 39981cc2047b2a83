"""One model as it is being read: the files that it names, its limits, and what to say of it."""

import os
import re
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path, PurePosixPath

import numpy as np
from PIL import Image

from spacesim import limits
from spacesim.errors import UserError
from spacesim.files.disk.reading import find, read_bytes, read_text
from spacesim.files.images import TooLarge, decode_image
from spacesim.rotation.vectors import AnyArray
from spacesim.world.model import TextureImage

# A URL, or //host/share, which Windows would fetch. One letter before a colon is a drive.
_REMOTE = re.compile(r"[A-Za-z][\w+.-]+:|//|/\?\?/")


class ModelSource:
    """A model's file, as its reader sees it. It gathers the warnings."""

    def __init__(self, path: Path, say: Callable[[str], None], for_studio: bool) -> None:
        """Start to read a model. Only one `for_studio` gets the textures that need that light."""
        self.path, self._say, self.for_studio = path, say, for_studio
        self._ignored: dict[str, None] = {}
        self._warnings: dict[str, None] = {}
        self._textures: dict[object, AnyArray | None] = {}
        self._pixels = 0

    def error(self, cause: str, place: str | int = "") -> UserError:
        """Return an error that names the file and a `place`: a line's number, or a JSON path."""
        where = f", line {place}" if isinstance(place, int) else f", {place}" if place else ""
        return UserError(f"{self.path}{where}: {cause}")

    def warn(self, text: str) -> None:
        self._warnings[text] = None

    def note_ignored(self, what: str) -> None:
        self._ignored[what] = None

    def warnings(self) -> list[str]:
        """Return each warning once."""
        warnings = list(self._warnings)
        if self._ignored:
            warnings.append(f"not drawn: {', '.join(self._ignored)}")
        return warnings

    def data(self) -> bytes:
        if not (data := read_bytes(self.path, limits.MODEL_BYTES)):
            raise self.error("the file is empty")
        if data.startswith(b"version https://git-lfs"):
            raise self.error("this only points to the model; fetch that with `git lfs pull`")
        return data

    def text(self) -> bytes:
        """Return the file as UTF-8, with Unix line ends."""
        text = read_text(self.path, limits.MODEL_BYTES, warn=False)
        return text.replace("\N{NO-BREAK SPACE}", " ").encode(errors="replace")

    def check_size(self, **counts: int) -> None:
        """Check counts of triangles, points, nodes or instances against the limits."""
        for what, count in counts.items():
            if count > (limit := getattr(limits, what.upper())):
                raise self.error(f"it has {count:,} {what}; the limit {what.upper()} is {limit:,}")

    def find(self, name: str, beside: Path | None = None) -> Path:
        """Return the local file that a model names. FileNotFoundError says why there is none.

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

    def texels(self, name: str, read: Callable[[], bytes], scope: object = None) -> AnyArray | None:
        """Return a texture's pixels, read once. If they cannot be had, warn and return None.

        `scope` tells two textures of one name apart, such as the folder in which the name is meant.
        """
        if (key := (scope, name)) not in self._textures:
            self._say(f"texture {len(self._textures) + 1}")
            try:
                self._textures[key] = texels = decode_image(read())
                self._pixels += texels.size // 4
            except TooLarge as error:
                raise self.error(f"the texture {name[:200]!r}: {error}") from None
            except (OSError, ValueError, UserError) as error:
                self._textures[key] = None
                self.warn(f"shown without the texture {name[:200]!r}: {error}")
            if self._pixels > limits.MODEL_PIXELS:
                raise self.error(f"its textures pass the limit of {limits.MODEL_PIXELS:,} pixels")
        return self._textures[key]


def fractions(colors: AnyArray | None) -> AnyArray | None:
    """Scale colours to run from 0 to 1. A file may have them up to 1, 255 or 65,535."""
    if colors is None or not colors.size:
        return None
    most = np.nanmax(colors)
    white = 65535 if most > 255 else 255 if most > 1.001 or colors.dtype == np.uint8 else 1
    return np.nan_to_num(colors.astype(np.float32) / white).clip(0, 1)


def from_top(uv: AnyArray) -> AnyArray:
    """Return UVs with v counted from a picture's top. OBJ and PLY count from its bottom."""
    return np.column_stack([uv[:, 0], 1 - uv[:, 1]])


def with_channel(image: TextureImage | None, channel: int, plane: AnyArray) -> TextureImage:
    """Return a copy of a texture, or a white one, with one channel set to a grey picture."""
    image = image or TextureImage(np.full((*plane.shape, 4), 255, np.uint8))
    texels = image.texels.copy()
    texels[..., channel] = Image.fromarray(plane).resize(texels.shape[1::-1])
    return replace(image, texels=texels)
