"""Names that hold a `#` or occur twice, and faults in what is never drawn."""

import numpy as np
import pytest
from helpers import write
from numpy.testing import assert_allclose
from PIL import Image
from sample_models import BLUE, RED, SQUARE, Gltf, png

from spacesim.errors import UserError
from spacesim.files.models.gltf import nodes
from spacesim.files.models.reading import read_model
from spacesim.world.mesh import POSITION

CORNERS = "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 2 0 0\nv 3 0 0\nv 2 1 0\nvt 0 0\n"
LEFT, RIGHT = "f 1/1 2/1 3/1\n", "f 4/1 5/1 6/1\n"


def colours(text, name="m.obj"):
    """Of each triangle, from left to right: its texture's, or else its material's."""
    found = {}
    for batch in read_model(write(name, text)).batches:
        texture, plain = batch.material.texture, np.multiply(batch.material.color, 255)
        for face in batch.faces:
            x = batch.centre[0] + batch.vertices[face, POSITION][:, 0].min()
            found[x] = tuple((texture.texels[0, 0] if texture else plain)[:3].round().tolist())
    return [found[x] for x in sorted(found)]


@pytest.mark.parametrize(
    ("defined", "used"),
    [
        ("Material #2{}", "Material #2{}"),
        ("Material #2{} # the roof", "Material #2{}   #as above"),
        ("#{}", "#{}"),
        ("paint{}", "paint{} # a comment"),
        ("paint{} #1", "paint{}"),
        ("paint{} # one", "paint{} # another"),
        ("wet\tpaint{}", "wet\tpaint{}"),
    ],
)
def test_a_materials_name_is_read_whole_and_its_comment_is_not(defined, used, caplog):
    write("Scan #2.mtl", f"newmtl {defined.format(5)}\nKd 1 0 0 # red\n")
    write("b.mtl", f"newmtl {defined.format(6)}\nKd 0 0 1\n")
    libraries = "mtllib Scan #2.mtl b.mtl # not c.mtl\n"
    faces = f"usemtl {used.format(5)}\n{LEFT}usemtl {used.format(6)}\n{RIGHT}"
    assert colours(libraries + CORNERS + faces) == [RED, BLUE] and not caplog.text


def test_a_numbered_material_that_is_missing_does_not_pass_for_its_neighbour(caplog):
    write("m.mtl", "newmtl Material #25\nKd 1 0 0")
    assert colours(f"mtllib m.mtl\n{CORNERS}usemtl Material #26\n{LEFT}") != [RED]
    assert "no material 'Material #26'" in caplog.text


@pytest.mark.parametrize("line", ["Map #1.png", '-s 1 1 "Map #1.png" # from old/blue.png'])
def test_a_textures_name_is_read_whole(line):
    write("Map #1.png", png([[RED]]))
    write("blue.png", png([[BLUE]]))
    write("m.mtl", f"newmtl a\nmap_Kd {line}")
    assert colours(f"mtllib m.mtl\n{CORNERS}usemtl a\n{LEFT}") == [RED]


@pytest.mark.parametrize("second", ["B", "A"])
def test_two_folders_may_have_a_texture_and_a_material_of_the_same_name(second):
    for folder, name, colour in (("a", "A", RED), ("b", second, BLUE)):
        write(f"{folder}/diffuse.png", png([[colour]]))
        write(f"{folder}/m.mtl", f"newmtl {name}\nmap_Kd diffuse.png")
    text = f"{CORNERS}mtllib a/m.mtl\nusemtl A\n{LEFT}mtllib b/m.mtl\nusemtl {second}\n{RIGHT}"
    assert colours(text) == [RED, BLUE]


def ply(more_of_a_vertex="", row_end="", comment=""):
    return (
        f"ply\nformat ascii 1.0\ncomment {comment}\nelement vertex 3\nproperty float x\n"
        f"property float y\nproperty float z\n{more_of_a_vertex}\nelement face 1\n"
        "property list uchar int vertex_indices\nproperty list uchar float texcoord\nend_header\n"
        f"0 0 0{row_end}\n1 0 0{row_end}\n0 1 0{row_end}\n3 0 1 2 6 0 0 1 0 0 1\n"
    )


def test_meshlabs_this_stands_for_the_models_own_name():
    write("scan_A.png", png([[RED]]))
    assert colours(ply(comment="TextureFile <this>_A.png"), "scan.ply") == [RED]


def test_a_list_that_no_row_has_is_passed_over_with_a_warning(caplog):
    declared = "property list uchar uint vertex_indices"
    assert read_model(write("a.ply", ply(declared, " 1 7"))).high == (1, 1, 0) and not caplog.text
    assert read_model(write("a.ply", ply(declared))).high == (1, 1, 0)
    assert "declares `vertex_indices` for `vertex`, and the rows lack it" in caplog.text


def test_a_bool_is_one_byte():
    header = "ply\nformat binary_little_endian 1.0\nelement vertex 2\nproperty bool seen\n"
    header += "property float x\nproperty float y\nproperty float z\nend_header\n"
    rows = b"".join(b"\1" + np.float32(point).tobytes() for point in [(0, 0, 0), (1, 2, 3)])
    assert read_model(write("a.ply", header.encode() + rows)).high == (1, 2, 3)


@pytest.mark.parametrize("line", ["v 1 1 2.5+e1", "v 1"])
def test_a_faulty_vertex_is_an_error_only_if_it_is_drawn(line, caplog):
    assert read_model(write("a.obj", f"{CORNERS}{line}\n{LEFT}")).high == (1, 1, 0)
    assert "line 8 is passed over" in caplog.text
    for faces in ("f 1 2 7", ""):
        with pytest.raises(UserError, match=r"a\.obj, line 8: "):
            read_model(write("a.obj", f"{CORNERS}{line}\n{faces}"))


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.obj", CORNERS + "vt 0 x\nf 1/2 2/2 3/2"),
        ("a.obj", CORNERS + "vn 0 0\nf 1//1 2//1 3//1"),
        ("a.obj", CORNERS.replace("v 1 0 0", "v 1 0 0 corner") + LEFT),
        ("a.ply", ply(row_end=" 7")),
        ("a.ply", ply(row_end=" # a remark")),
        ("a.ply", ply("property float quality")),
    ],
)
def test_a_fault_that_leaves_the_shape_whole_is_a_warning(name, text, caplog):
    assert read_model(write(name, text)).high == (1, 1, 0) and len(caplog.messages) == 1


def test_text_needs_no_type_that_we_know_and_may_have_comments():
    assert read_model(write("a.ply", ply("property ulong id", " 7"))).high == (1, 1, 0)
    vertices = "vertex 0 0 0 # the first\nvertex 1 0 0\nvertex 0 1 0"
    stl = f"solid a\nfacet normal 0 0 1\nouter loop\n{vertices}\nendloop\nendfacet\nendsolid"
    assert read_model(write("a.stl", stl)).high == (1, 1, 0)


def test_a_model_that_is_wholly_transparent_gets_a_warning(caplog):
    write("m.mtl", "newmtl clear\nd 0\nnewmtl faint\nd 0.1")
    colours(f"mtllib m.mtl\n{CORNERS}usemtl clear\n{LEFT}usemtl faint\n{RIGHT}")
    assert not caplog.text
    colours(f"mtllib m.mtl\n{CORNERS}usemtl clear\n{LEFT}")
    model = Gltf()
    model.show(model.square(model.material((1, 1, 1, 0.3), alphaMode="MASK")))
    read_model(model.save())
    assert caplog.text.count("wholly transparent") == 2


def test_many_skins_whose_joints_are_outside_the_scene_walk_the_nodes_once(monkeypatch):
    model = Gltf(scenes=[{"nodes": list(range(20))}])
    mesh = model.square()
    for n in range(20):
        model.show(mesh, skin=model.add("skins", joints=[20]), translation=[n, 0, 0])
    model.add("nodes")
    visits, matrix = [], nodes._matrix
    monkeypatch.setattr(nodes, "_matrix", lambda node: visits.append(node) or matrix(node))
    assert_allclose(read_model(model.save()).high, np.add(SQUARE[2], (19, 0, 0)))
    assert len(visits) == 20 + 21


@pytest.mark.parametrize(("stray", "has_hint"), [(9, True), (2, False)])
def test_render_gives_the_hint_whenever_the_window_would_frame_the_rest(cli, stray, has_hint):
    np.savetxt("a.xyz", [*np.random.default_rng(0).uniform(-1, 1, (600, 3)), (stray, 0, 0)])
    errors = cli("render", "--scene", "a.xyz", "--no-hud", "--size", "16x9", "-o", "a.png")[2]
    assert ("--edition 2" in errors) == has_hint


def test_render_says_how_to_frame_a_scan_without_its_strays_and_that_works(cli):
    points = np.random.default_rng(0).uniform(-1, 1, (3000, 3))
    np.savetxt("it's.xyz", [*points, (900, 0, 0)])
    flags = "--no-hud", "--size", "160x90", "-o", "a.png"
    assert "add --edition 2" in cli("render", "--scene", "it's.xyz", *flags)[2]
    assert np.asarray(Image.open("a.png")).any(axis=2).sum() < 50
    assert "stray" not in cli("render", "--scene", "it's.xyz", "--edition", 2, *flags)[2]
    assert np.asarray(Image.open("a.png")).any(axis=2).sum() > 1000
