"""Lets a package import its names only when they are used.

pytest loads our plugin in every suite on the machine, and with it the packages `spacesim` and
`spacesim.testing`. Loading NumPy there would slow down suites that never use spacesim.
"""

import sys
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from importlib import import_module
from importlib.util import find_spec


def lazy_names(
    package: str, modules: Mapping[str, Sequence[str]]
) -> tuple[Callable[[str], object], Callable[[], list[str]]]:
    """Return a package's `__getattr__` and `__dir__`. `modules` has the names of each submodule."""

    def names() -> list[str]:
        return sorted(set(vars(sys.modules[package])).union(*modules.values()))

    return partial(_import_on_demand, package, modules), names


def _import_on_demand(package: str, modules: Mapping[str, Sequence[str]], name: str) -> object:
    """Import a public name, or a submodule, when it is first used."""
    for module, names in modules.items():
        if name in names:
            value = getattr(import_module(f"{package}.{module}"), name)
            setattr(sys.modules[package], name, value)
            return value
    if name.isidentifier() and not name.startswith("_") and find_spec(f"{package}.{name}"):
        return import_module(f"{package}.{name}")
    raise AttributeError(f"module {package!r} has no attribute {name!r}")
