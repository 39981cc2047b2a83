"""Names for types that every layer uses. Those of the maths are in rotation/."""

from os import PathLike
from typing import Literal

Size = tuple[int, int]  # a width and a height, in pixels
FileName = str | PathLike[str]
Rectangle = tuple[int, int, int, int]  # x and y from the top left corner, width and height
Writes = Literal["none", "failed", "all"]  # which baselines a check writes
