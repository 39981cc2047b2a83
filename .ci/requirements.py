"""Prints what pyproject.toml requires, extras included. `--oldest` pins each to its lower bound."""

import re
import sys
import tomllib
from pathlib import Path

project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text())["project"]
for group in (project["dependencies"], *project["optional-dependencies"].values()):
    for line in group:
        if not line.startswith("spacesim["):
            name, lowest = re.match(r"([\w-]+)>=([\d.]+)", line).groups()
            print(f"{name}=={lowest}" if "--oldest" in sys.argv else line)
