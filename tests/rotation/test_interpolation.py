import math

import pytest
from helpers import attitudes, between, quaternions, scipy
from hypothesis import assume, given
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation, Slerp

from spacesim import Quaternion, nlerp, slerp, squad


def about_z(angle):
    return Quaternion(math.cos(angle / 2), 0, 0, math.sin(angle / 2))


def plain_squad(a, b, t):
    return squad(a, a, b, b, t)


@given(quaternions, quaternions, st.floats(0, 1))
def test_slerp_agrees_with_scipy(a, b, t):
    assume(between(a, b) < math.pi - 1e-9)  # at 180° either way round is right
    expected = Slerp([0, 1], Rotation.concatenate([scipy(a), scipy(b)]))(t)
    assert between(slerp(a, b, t), expected) < 1e-12


def test_nlerp_follows_the_chord():
    # A quarter of the way along the chord from (1, 0) to (√½, √½).
    half_angle = math.atan2(0.25 * math.sqrt(0.5), 0.75 + 0.25 * math.sqrt(0.5))
    assert between(nlerp(about_z(0), about_z(math.pi / 2), 0.25), about_z(2 * half_angle)) < 1e-15


def test_squad_about_one_axis_is_its_formula_in_angles():
    a, s, u, b, t = 0.1, 0.5, 0.7, 1.5, 0.3
    outer, inner = a + (b - a) * t, s + (u - s) * t
    expected = about_z(outer + (inner - outer) * 2 * t * (1 - t))
    assert between(squad(about_z(a), -about_z(s), about_z(u), -about_z(b), t), expected) < 1e-15


@pytest.mark.parametrize("blend", [slerp, nlerp, plain_squad])
@pytest.mark.parametrize("gap", [0, 1e-16, 1e-12, 1e-8, 1e-4, 2, math.pi - 1e-9])
@pytest.mark.parametrize("sign", [1, -1, -1e200])
def test_half_way_whatever_the_gap_or_sign(blend, gap, sign):
    for a in attitudes(3):
        middle = blend(a, a * about_z(gap) * sign, 0.5)
        assert abs(middle) == pytest.approx(1, abs=1e-15)
        assert between(middle, a * about_z(gap / 2)) < 1e-14


@pytest.mark.parametrize("blend", [slerp, nlerp, plain_squad])
def test_refuses_zero_and_nan(blend):
    with pytest.raises(ValueError, match="zero"):
        blend(Quaternion(0, 0, 0, 0), about_z(1), 0.5)
    with pytest.raises(ValueError, match="finite"):
        blend(about_z(0), about_z(1), math.nan)
