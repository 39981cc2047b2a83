"""Lets a package import its names only when they are used.

pytest loads our plugin in every suite on the machine, and with it the packages `spacesim` and
`spacesim.testing`. Loading NumPy there would slow down suites that never use spacesim.
"""

import sys
from collections.abc import Mapping, Sequence
from importlib import import_module
from importlib.util import find_spec


def import_on_demand(package: str, name: str, modules: Mapping[str, Sequence[str]]) -> object:
    """Return a package's attribute. `modules` lists the names that each of its submodules gives."""
    for module, names in modules.items():
        if name in names:
            value = getattr(import_module(f"{package}.{module}"), name)
            setattr(sys.modules[package], name, value)
            return value
    if name.isidentifier() and not name.startswith("_") and find_spec(f"{package}.{name}"):
        return import_module(f"{package}.{name}")
    raise AttributeError(f"module {package!r} has no attribute {name!r}")
