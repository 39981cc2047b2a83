"""`assert_image`, `threshold` and `shot.target`."""

import copy
import pickle
import runpy
from pathlib import Path

import numpy as np
import pytest
from helpers import MARKER_SCENE, write
from PIL import Image

from spacesim import FlyController, QuaternionCamera
from spacesim.embed import record
from spacesim.testing import assert_flight, assert_image, compare_images, render_shots

GREY = np.full((100, 100), 100, np.uint8)
FAINT = GREY + np.uint8(12) * (np.arange(100) < 12)  # 12% of it, by 12 levels


def check(image, name="door", **settings):
    assert_image(image, name, Path("b").absolute(), **settings)


def test_a_missing_baseline_fails_and_a_written_one_matches_in_any_form():
    with pytest.raises(AssertionError, match="there is no baseline"):
        check(GREY)
    check(GREY, update=True)
    assert [path.as_posix() for path in Path().rglob("*.png")] == ["b/test_assert_image/door.png"]
    for form in (GREY / 255, Image.fromarray(GREY), "b/test_assert_image/door.png"):
        check(form)
    assert "Camera" not in Image.open("b/test_assert_image/door.png").info


def test_a_mask_a_variant_and_accept_work_as_for_a_flight():
    check(GREY, update=True)
    (spotted := GREY.copy())[10:20, 30:50] = 255
    with pytest.raises(AssertionError, match=r"pixels differ.*door\.diff\.png"):
        check(spotted)
    check(spotted, ignore=np.array([[29, 9, 22, 12]]))
    check(spotted, variant="dark", accept=True)
    check(spotted, variant="dark")
    check(GREY)


def test_a_threshold_catches_what_passes_even_with_no_tolerance(cli):
    assert compare_images(FAINT, GREY, 0).matches
    assert compare_images(FAINT, GREY, threshold=11).pixels == 11 * 100  # the twelfth is averaged
    check(GREY, update=True)
    with pytest.raises(AssertionError):
        check(FAINT, threshold=11)

    write("s.toml", MARKER_SCENE)
    write("f.toml", 'scene = "s.toml"\nsize = [100, 100]\n[[step]]\nshot = "a"')
    cli("check", "f.toml", "--update")
    write("s.toml", MARKER_SCENE.replace("#ff0000", "#f50000"))
    assert cli("check", "f.toml")[0] == 0
    assert cli("check", "f.toml", "--threshold", 9, "--report", "r.html")[0] == 1
    assert "--threshold=9" in Path("r.html").read_text(encoding="utf-8")
    with pytest.raises(AssertionError):
        assert_flight("f.toml", threshold=9)


@pytest.mark.parametrize(
    "wrong",
    [
        {"name": "../up"},
        {"name": 3},
        {"variant": "a/b"},
        {"threshold": -1},
        {"threshold": None},
        {"ignore": [(1, 2, 3)]},
        {"ignore": [(0, 0, 100, 100)]},
    ],
    ids=str,
)
def test_a_bad_argument_raises_and_writes_nothing(wrong):
    with pytest.raises(ValueError, match=next(iter(wrong))):
        check(GREY, update=True, **wrong)
    assert not list(Path().iterdir())


def test_outside_pytest_the_baselines_lie_beside_the_calling_file(monkeypatch):
    monkeypatch.setattr("spacesim.testing.assertions.current_run", lambda: None)
    code = "from spacesim.testing import assert_image\nassert_image([[0.5]], 'a', update=True)"
    runpy.run_path(str(write("far/test_plain.py", code)))
    assert Path("far/baselines/test_plain/a.png").exists()


def test_a_shot_has_the_target_of_its_moment_and_unpacks_as_before():
    controller, shots = (
        FlyController(QuaternionCamera((0, 0, 9)), mode="orbit", target=(1, 0, 0)),
        [],
    )
    with record(controller, "r.toml") as recording:
        recording.shot()
        controller.dolly(0.5, toward=(0, 1, -9))
        controller.update(0.1)
        recording.shot()
    render_shots("r.toml", draw=lambda shot: shots.append(shot) or GREY)
    assert [shot.target.tolist() for shot in shots] == [[1, 0, 0], controller.target.tolist()]
    name, _, _, _, _ = shot = shots[0]
    for twin in (pickle.loads(pickle.dumps(shot)), copy.copy(shot), shot._replace(fov=1)):
        assert (twin.name, twin.target.tolist()) == (name, [1, 0, 0])
