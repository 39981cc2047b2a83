import os
import subprocess
import sys
from pathlib import Path

import pytest
from helpers import ROOT, environment, write

# The tests that write a key file, fill the cache and draw a plot.
WRITERS = [
    "tests/files/toml/test_documents.py::"
    "test_a_key_file_changes_only_what_it_names_and_the_users_own_is_found",
    "tests/render/test_geometry.py::test_the_rings_take_the_planets_shadow",
    "tests/cli/test_commands.py::test_drift_prints_a_table_and_writes_csv_and_a_plot",
]


@pytest.mark.slow
def test_the_suite_leaves_a_real_key_file_and_the_users_folders_alone():
    """Runs those tests as another user, whose folders the system itself reports."""
    home = Path("user").resolve()
    ours = [name for name in os.environ if name.startswith(("SPACESIM_", "XDG_", "MESA_", "MPL"))]
    user = environment(**dict.fromkeys(ours), HOME=str(home), USERPROFILE=str(home))
    # Windows reads its folders from the registry. platformdirs has this way round it.
    user["WIN_PD_OVERRIDE_LOCAL_APPDATA"] = str(home / "AppData" / "Local")

    def python(*arguments):
        command = [sys.executable, *arguments]
        result = subprocess.run(command, env=user, cwd=ROOT, capture_output=True, text=True)
        assert result.returncode == 0, result.stdout + result.stderr
        return result.stdout

    key_file = Path(python("-m", "spacesim", "keys").splitlines()[0].partition("save it as ")[2])
    assert key_file.is_relative_to(home)
    write(key_file, "# my own\n")
    before = sorted(home.rglob("*"))
    assert f"{len(WRITERS)} passed" in python("-m", "pytest", "-p", "no:cacheprovider", *WRITERS)
    assert key_file.read_text() == "# my own\n" and sorted(home.rglob("*")) == before
