import os
import shutil
from importlib.util import find_spec

import pytest
from hypothesis import HealthCheck, settings
from stand_in_window import fly_live  # noqa: F401 - a fixture
from virtual_desktop import desktop, display, own_desktop, screen  # noqa: F401 - fixtures

from spacesim.cli import main
from spacesim.desktop.opengl import configure_libraries

configure_libraries()  # before any test imports OpenGL or pyglet.window

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=100,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def need():
    """Skip for want of a program on a user's machine; in CI, fail."""

    def need(*programs):
        if missing := [name for name in programs if not shutil.which(name)]:
            (pytest.fail if os.environ.get("CI") else pytest.skip)(f"needs {', '.join(missing)}")

    return need


@pytest.fixture(autouse=True)
def _toolkits(request):
    """Skip a marked test for want of the extra `toolkits`; in CI, fail."""
    if request.node.get_closest_marker("toolkits"):
        packages = ("glfw", "moderngl", "pygfx", "PyQt6", "PySide6")
        if not all(map(find_spec, packages)):
            (pytest.fail if os.environ.get("CI") else pytest.skip)(
                'needs pip install ".[toolkits]"'
            )


@pytest.fixture
def cli(capsys):
    """Run a command in this process: (status, standard output, standard error)."""

    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        return stop.value.code, *capsys.readouterr()

    return run
