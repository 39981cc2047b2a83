import numpy as np
import pytest
from numpy.testing import assert_array_equal
from scipy.spatial import KDTree

from spacesim.world.arrays import normalized
from spacesim.world.bodies import Belt
from spacesim.world.generated import craft
from spacesim.world.generated.noise import cube, patches
from spacesim.world.generated.rocks import scatter
from spacesim.world.generated.surfaces import FAR_SIDES, faces_of, surface_maps
from spacesim.world.mesh import POSITION, icosphere, sphere_proxy


@pytest.mark.parametrize("surface", ["ocean", "banded", "cratered", "desert"])
def test_a_surface_follows_its_seed_and_has_no_seam(surface):
    maps = surface_maps(surface, 1, False)
    assert_array_equal(maps, surface_maps(surface, 1, False))
    assert (maps != surface_maps(surface, 2, False)).mean() > 0.3
    for side in FAR_SIDES:
        texels = faces_of(maps, side).reshape(-1, 4)
        a, b = KDTree(cube(side).reshape(-1, 3)).query_pairs(1e-5, output_type="ndarray").T
        assert len(a) >= 12 * side
        assert_array_equal(texels[a], texels[b])


@pytest.mark.parametrize("mesh", [sphere_proxy(1), craft.station(18), craft.gate(), craft.ship()])
def test_meshes_face_outward(mesh):
    assert np.linalg.det(mesh[:, POSITION].reshape(-1, 3, 3)).sum() > 0


def test_an_icosphere_is_closed_and_begins_with_the_coarser_ones_points():
    points, faces = icosphere(2)
    assert (len(points), len(faces)) == (162, 320)
    assert_array_equal(points[:42], icosphere(1)[0])


def test_rocks_lie_within_their_belt():
    rocks = scatter(
        Belt(radius=100, width=20, thickness=4, rocks=3000, rock_radius=2, axis=(1, 0, 0))
    )
    assert np.abs(rocks.offsets[:, 0]).max() <= 2
    assert np.abs(np.hypot(*rocks.offsets[:, 1:].T) - 100).max() <= 10
    assert 0.25 <= rocks.radii.min() < 0.3 and 1.5 < rocks.radii.max() <= 2


@pytest.mark.parametrize("angle", [0.03, 0.2, 0.6])
def test_patches_hold_every_texel_within_the_angle_and_few_others(angle):
    centres = normalized(np.random.default_rng(2).normal(size=(60, 3)))
    within = np.moveaxis(normalized(cube(65)) @ centres.T > np.cos(angle), -1, 0)
    covered = np.zeros_like(within)
    for n, patch in patches(65, centres, np.full(60, angle)):
        covered[n][patch] = True
    assert covered[within].all() and covered.sum() < 1.7 * within.sum() + 60 * 20
