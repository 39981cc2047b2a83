"""Cameras and controllers as Python's own tools treat them: copy, pickle and repr."""

import copy
import pickle

import numpy as np
import pytest

import spacesim
from spacesim import EulerCamera, FlyController, MatrixCamera, QuaternionCamera

KINDS = [QuaternionCamera, MatrixCamera, EulerCamera]


def through_pickle(thing):
    return pickle.loads(pickle.dumps(thing))


@pytest.mark.parametrize("duplicate", [copy.copy, copy.deepcopy, through_pickle])
@pytest.mark.parametrize("kind", KINDS)
def test_a_copy_of_a_camera_moves_and_turns_by_itself(kind, duplicate):
    camera = kind((1, 2, 3), "float32", (1, 2, 3, 4))
    view, twin = camera.view_matrix(), duplicate(camera)
    assert (twin.view_matrix() == view).all() and type(twin) is kind
    twin.position[1] = 5
    twin.yaw(1)
    assert (camera.view_matrix() == view).all() and twin.position.tolist() == [1, 5, 3]


@pytest.mark.parametrize("kind", KINDS)
def test_a_cameras_repr_is_its_pose(kind):
    camera = kind((1, 2, 3), orientation=(1, 2, 3, 4))
    np.testing.assert_allclose(
        eval(repr(camera), vars(spacesim)).view_matrix(), camera.view_matrix(), atol=1e-14
    )
    assert repr(FlyController(camera, 2)) == f"FlyController({camera!r}, speed=2.0)"


def test_a_matrix_with_no_rotation_left_has_a_repr_too():
    (camera := MatrixCamera((1, 2, 3))).set_matrix(np.zeros((3, 3)))
    assert repr(camera) == "MatrixCamera(position=(1.0, 2.0, 3.0), precision='float64', diverged)"


@pytest.mark.parametrize("duplicate", [copy.deepcopy, through_pickle])
def test_a_copy_of_a_controller_flies_on_alike_with_no_device_and_no_recording(duplicate):
    controller, steps = FlyController(QuaternionCamera()), []
    controller.start_recording(lambda **step: steps.append(step))
    controller.press("forward")
    controller.input_state.press("yaw_left", source=lambda: "a gamepad")
    controller.update(0.1)
    twin, recorded = duplicate(controller), len(steps)
    twin.update(0.1)
    assert len(steps) == recorded and twin.input_state.held().hold == ("forward",)

    controller.input_state.down = dict(twin.input_state.down)
    controller.update(0.1)
    assert (twin.view_matrix() == controller.view_matrix()).all()
