"""What holds for every test, the manual's examples included."""

import gc
import os
import signal
import sys
from importlib.metadata import version
from pathlib import Path
from tempfile import mkdtemp

import pytest

# A test with one of these markers is left out where what it needs cannot exist.
EXISTS = {"x11": sys.platform == "linux", "posix": os.name == "posix", "windows": os.name == "nt"}

# Textures and shaders are slow to make, so the tests keep theirs from run to run, in the checkout.
# Each system and each NumPy makes its own, or that would go untested.
CACHE = Path(__file__).resolve().parent / ".tests_cache" / f"{sys.platform}-{version('numpy')}"
for name in ("SPACESIM_CACHE_DIR", "MESA_SHADER_CACHE_DIR", "MPLCONFIGDIR", "XDG_CACHE_HOME"):
    (folder := CACHE / name.lower()).mkdir(parents=True, exist_ok=True)
    os.environ[name] = str(folder)

# Some two hundred tests start a Python. Each would compile spacesim anew where bytecode is turned
# off, and would start BLAS's threads, which spin and have nothing to do.
if sys.dont_write_bytecode:
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    os.environ["PYTHONPYCACHEPREFIX"] = str(CACHE / "bytecode")
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
os.environ.setdefault("LP_NUM_THREADS", "0")  # llvmpipe's too: the tests already fill each core

# Under `nohup`, or in the background of a script, a signal is ignored, and the programs that the
# tests start would inherit that. They do not inherit a handler that does nothing.
for number in (signal.SIGINT, getattr(signal, "SIGHUP", signal.SIGINT)):
    if signal.getsignal(number) == signal.SIG_IGN:
        signal.signal(number, lambda *_: None)


def pytest_collection_modifyitems(config, items):
    impossible = [
        item
        for item in items
        if not all(EXISTS.get(marker.name, True) for marker in item.iter_markers())
    ]
    config.hook.pytest_deselected(items=impossible)
    items[:] = [item for item in items if item not in impossible]


def pytest_collection_finish():
    gc.freeze()  # the tests and their libraries last to the end, and need not be searched each time


@pytest.fixture(scope="session")
def homes(tmp_path_factory):
    return tmp_path_factory.mktemp("homes")


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, homes, monkeypatch):
    """Each test runs in an empty folder, and has a config and a data folder of its own."""
    monkeypatch.chdir(tmp_path)
    home = Path(mkdtemp(dir=homes))  # pytest's mktemp would list all the earlier ones
    monkeypatch.setenv("SPACESIM_CONFIG_DIR", str(home / "config"))
    monkeypatch.setenv("SPACESIM_DATA_DIR", str(home / "data"))
