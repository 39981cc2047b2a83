"""Lets a package import its names only when they are used.

pytest loads our plugin in every suite on the machine, and with it the packages `spacesim` and
`spacesim.testing`. Loading NumPy there would slow down suites that never use spacesim.
"""

import sys
from collections.abc import Callable, Sequence
from functools import partial
from importlib import import_module
from importlib.util import find_spec


def lazy_names(
    package: str, modules: Sequence[str]
) -> tuple[Callable[[str], object], Callable[[], list[str]]]:
    """Return a package's `__getattr__` and `__dir__`.

    A name of its `__all__` is looked for in its `modules` in turn, so the lightest come first.
    """
    names = vars(sys.modules[package])
    return partial(_import_on_demand, package, modules), lambda: sorted({*names, *names["__all__"]})


def _import_on_demand(package: str, modules: Sequence[str], name: str) -> object:
    """Import a public name, or a submodule, when it is first used."""
    for module in modules if name in sys.modules[package].__all__ else ():
        if value := getattr(import_module(f"{package}.{module}"), name, None):
            setattr(sys.modules[package], name, value)
            return value
    if name.isidentifier() and not name.startswith("_") and find_spec(f"{package}.{name}"):
        return import_module(f"{package}.{name}")
    raise AttributeError(f"module {package!r} has no attribute {name!r}")
