"""run.py's set-up, with venv and pip stood in for. CI runs the real thing."""

import shutil
import subprocess
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path
from types import SimpleNamespace

import pytest
from helpers import ROOT

EXTRAS = ["install .[sky]", "install .[draco]"]


@pytest.fixture
def launcher(monkeypatch):
    for name in ("run.py", "pyproject.toml"):
        shutil.copy(ROOT / name, name)
    spec = spec_from_file_location("run", "run.py")
    module = module_from_spec(spec)
    spec.loader.exec_module(module)
    module.calls, module.interrupt, module.failing = [], False, None

    def run(command, **_):
        if "venv" in command:
            module.calls.append("venv")
            shutil.rmtree(module.VENV, ignore_errors=True)
            module.PYTHON.parent.mkdir(parents=True)
            module.PYTHON.touch()
        elif "install" in command:
            module.calls.append(f"install {command[-1]}")
            if module.interrupt:
                raise KeyboardInterrupt
            return subprocess.CompletedProcess(command, int(command[-1] == module.failing))
        elif "sphinx" in command:
            module.calls.append("sphinx")
            is_strict = "--fail-on-warning" in command
            return subprocess.CompletedProcess(command, is_strict and module.failing == "sphinx")
        return subprocess.CompletedProcess(command, 0)

    def start(python, command):
        module.calls.append(command[2])

    module.subprocess = SimpleNamespace(run=run)
    module.os = SimpleNamespace(name="posix", environ={}, pathsep=":", chdir=Path, execv=start)
    return module


def test_it_sets_up_once_and_adds_the_dev_extra_for_the_tests(launcher):
    launcher.installed_here = lambda extra: False
    for arguments in ([], ["play"], ["test"], ["test"], []):
        launcher.main(arguments)
    assert launcher.calls == [
        *["venv", "install .", *EXTRAS, "spacesim", "spacesim"],
        *["install .[dev]", "pytest", "pytest", "spacesim"],
    ]


def test_the_site_needs_only_its_own_extra_and_the_tests_have_that_too(launcher, capsys):
    launcher.installed_here = lambda extra: False
    for arguments in (["docs"], [], ["test"], ["docs"]):
        launcher.main(arguments)
    assert launcher.calls == [
        *["venv", "install .[docs]", *EXTRAS, "sphinx", "spacesim"],
        *["install .[dev]", "pytest", "sphinx"],
    ]
    assert Path("build/docs/index.html").resolve().as_uri() in capsys.readouterr().out


def test_a_site_with_a_warning_fails(launcher):
    launcher.installed_here, launcher.failing = lambda extra: True, "sphinx"
    with pytest.raises(SystemExit, match="2"):
        launcher.main(["docs"])


def test_an_interrupted_set_up_starts_again(launcher):
    launcher.installed_here, launcher.interrupt = lambda extra: False, True
    with pytest.raises(KeyboardInterrupt):
        launcher.main([])
    launcher.interrupt = False
    launcher.main([])
    assert launcher.calls == ["venv", "install .", "venv", "install .", *EXTRAS, "spacesim"]


def test_a_python_that_has_the_packages_is_used_as_it_is(launcher):
    launcher.main([])
    assert launcher.calls == ["spacesim"]
    project = Path("pyproject.toml")
    project.write_text(project.read_text().replace("numpy>=2,<3", "numpy>=1,<2"))
    assert not launcher.installed_here(extra="")


def test_it_goes_on_without_an_extra_that_will_not_install(launcher, capsys):
    launcher.installed_here, launcher.failing = lambda extra: False, ".[sky]"
    launcher.main([])
    launcher.main([])
    assert launcher.calls == ["venv", "install .", *EXTRAS, "spacesim", "spacesim"]
    assert "without the 'sky' extra" in capsys.readouterr().err
