"""One yaw about the camera's own axis: ours, SciPy's and PyGLM's."""

import timeit

import numpy as np
from pyglm import glm
from scipy.spatial.transform import Rotation

from benchmarks.report import report
from spacesim import QuaternionCamera

ANGLE = 0.013
camera, rotation, quaternion = QuaternionCamera(), Rotation.identity(), glm.dquat()


def ours():
    camera.yaw(ANGLE)


def scipy():
    global rotation
    rotation = rotation * Rotation.from_rotvec(rotation.as_matrix()[1] * -ANGLE)


def pyglm():
    global quaternion
    axis = glm.row(glm.mat3_cast(quaternion), 1)
    quaternion = glm.normalize(quaternion * glm.angleAxis(-ANGLE, axis))


rounds = [
    [timeit.timeit(step, number=1000) * 1e3 for step in (ours, scipy, pyglm)] for _ in range(21)
]
for other in (rotation.as_matrix(), np.array(glm.mat3_cast(quaternion))):
    assert np.allclose(camera.rotation_matrix(), other), "the three must do the same work"
mine, scipys, pyglms = np.median(rounds, axis=0)
detail = f"{mine:.1f} us; SciPy {scipys:.1f} us, PyGLM {pyglms:.1f} us"
report("QuaternionCamera.yaw, times as fast as SciPy", scipys / mine, "x", least=8, detail=detail)
