import math

import numpy as np
import pytest
from numpy.testing import assert_allclose
from pyglm import glm

from spacesim import perspective


def test_it_is_glms():
    for fov, aspect, near, span in np.random.default_rng(0).uniform(0.01, 3, (20, 4)):
        theirs = np.array(glm.perspective(fov, aspect, near, near + span))
        assert_allclose(perspective(fov, aspect, near, near + span), theirs, rtol=1e-4)
    assert_allclose(
        perspective(1, 2, 3, math.inf), np.array(glm.infinitePerspective(1, 2, 3)), 1e-6
    )


@pytest.mark.parametrize(
    "arguments",
    [(60, 1, 1, 2), (0, 1, 1, 2), (1, 0, 1, 2), (1, 1, 0, 2), (1, 1, 2, 2), (1, 1, 1, math.nan)],
)
def test_what_gives_no_picture_is_refused(arguments):
    with pytest.raises(ValueError):
        perspective(*arguments)
