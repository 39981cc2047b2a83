"""Prints what pyproject.toml requires, extras included. `--oldest` pins each to its lower bound.

The extra `toolkits` is left out. Its tests need X11, and pygfx needs more than our oldest NumPy.
"""

import re
import sys
import tomllib
from pathlib import Path

project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text())["project"]
del project["optional-dependencies"]["toolkits"]
for group in (project["dependencies"], *project["optional-dependencies"].values()):
    for line in group:
        if not line.startswith("spacesim["):
            name, lowest = re.match(r"([\w-]+)>=([\d.]+)", line).groups()
            print(f"{name}=={lowest}" if "--oldest" in sys.argv else line)
