"""Reading each format of model as people have it, and saying what is wrong with one."""

import io
import re
import struct
import subprocess
import sys
import zlib
from http.server import BaseHTTPRequestHandler, HTTPServer
from threading import Thread

import numpy as np
import pytest
from helpers import environment, wait_for, write
from hypothesis import given
from hypothesis import strategies as st
from models import BLUE, GREEN, RED, SQUARE, WHITE, Gltf, png, quarters, seen
from numpy.testing import assert_allclose

from spacesim import limits
from spacesim.errors import UserError
from spacesim.files.disk import progress
from spacesim.files.models import obj
from spacesim.files.models.reading import read_model
from spacesim.files.scenarios import load_scenario
from spacesim.world.mesh import COLOR, POSITION

UPRIGHT = [RED, GREEN, BLUE, WHITE]
CORNERS = "v -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\nvn 0 0 1\n"
OBJ = f"mtllib m.mtl\n{CORNERS}usemtl skin\nf 1/1/1 2/2/1 3/3/1 4/4/1\n"
MTL = "newmtl skin\nKd 0.5 0.5 0.5\nTr 1\nmap_Kd skin.png\n"
PLY_HEAD = "ply\nformat {} 1.0\nelement vertex 4\n" + "".join(
    f"property float {c}\n" for c in "xyz"
)
PLY_FACES = "element face 2\nproperty list uchar int vertex_indices\n"
PLY_ROWS = "-1 -1 0\n1 -1 0\n1 1 0\n-1 1 0\n3 0 1 2\n3 0 2 3\n"
PLY = f"{PLY_HEAD.format('ascii')}{PLY_FACES}end_header\n{PLY_ROWS}"
TRIANGLES = np.float32(SQUARE)[[[0, 1, 2], [0, 2, 3]]]
STL = (
    "solid a\n"
    + "".join(
        "facet normal 0 0 1\nouter loop\n"
        + "".join("vertex {} {} {}\n".format(*c) for c in t)
        + "endloop\nendfacet\n"
        for t in TRIANGLES
    )
    + "endsolid a\n"
)
BINARY_STL = b"solid, but binary".ljust(80) + struct.pack("<I", 2)
BINARY_STL += b"".join(bytes(12) + t.tobytes() + bytes(2) for t in TRIANGLES)
BINARY_PLY = f"{PLY_HEAD.format('binary_big_endian')}{PLY_FACES}end_header\n".encode()
BINARY_PLY += np.array(SQUARE, ">f4").tobytes() + struct.pack(">B3iB3i", 3, 0, 1, 2, 3, 0, 2, 3)


def triangles(file):
    (batch,) = read_model(file).batches
    return batch.vertices[:, POSITION][batch.faces] + batch.centre


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.OBJ", f"{CORNERS}f 1 2 3\nf 1 3 4"),
        ("a.obj", f"{CORNERS}f -4 -3 -2\nf -4 -2 -1\nv 9 9 9\n"),
        (
            "a.obj",
            f"# Größe: usemtl f\n{CORNERS}  f\t1//1 2//1 \\\n3//1 4//1 # 5\n".encode("cp1252"),
        ),
        ("a.obj", f"{CORNERS}f 1 2 3 4".replace("\n", "\r\n").encode("utf-16")),
        ("a.ply", PLY),
        (
            "a.ply",
            PLY.replace("1.0\n", "1.0\ncomment Größe\n\n").replace("\n", "\r\n").encode("cp1252"),
        ),
        ("a.ply", PLY.replace("\n", "\r").encode("utf-16")),
        ("a.ply", BINARY_PLY),
        ("a.stl", STL),
        ("a.stl", STL.replace("\n", "\r", 4)),
        (
            "a.stl",
            STL.upper().replace("SOLID A", "SOLID Größe").replace("\n", "\r\n").encode("cp1252"),
        ),
        ("a.stl", BINARY_STL),
        ("a.stl", BINARY_STL + bytes(7)),
    ],
    ids=lambda value: value if len(value) < 6 else "",
)
def test_one_square_however_it_is_written(name, content, caplog):
    assert_allclose(triangles(write(name, content)), TRIANGLES)
    assert not caplog.messages


def test_a_text_stl_may_have_several_solids():
    assert_allclose(triangles(write("a.stl", STL * 2)), np.vstack([TRIANGLES] * 2))


@pytest.mark.parametrize("large", [False, True])
@pytest.mark.parametrize(
    ("named", "file"),
    [
        ("skin.png", "skin.png"),
        ("Maps\\My Skin.PNG", "maps/my skin.png"),
        ("-bm 0.5 -s 1 1 1 C:\\Users\\Zoë\\skin.png", "skin.png"),
        ("/elsewhere/skin.png", "textures/skin.png"),
    ],
)
def test_an_objs_texture_is_found_and_is_the_right_way_round(
    named, file, large, caplog, monkeypatch
):
    monkeypatch.setattr(obj, "LARGE", 0 if large else obj.LARGE)
    write(file, png())
    write("M.MTL", f"# Matériau\n{MTL.replace('skin.png', named)}".encode("cp1252"))
    assert quarters(seen(write("m.obj", OBJ))) == UPRIGHT and not caplog.messages


@pytest.mark.parametrize("large", [False, True])
def test_an_objs_colours_opacity_and_mixed_faces(large, monkeypatch):
    monkeypatch.setattr(obj, "LARGE", 0 if large else obj.LARGE)
    write("a.mtl", "newmtl red paint\nKd 1 0 0\n")
    write("b.mtl", "newmtl glass\nKd 0 0.8 0\nd 0.5\nKe 0 0 1")
    faces = "usemtl red paint\nf 1 3 4\nusemtl glass\nf 1 2 3\nf 1 1 1 1\n"
    red, _, _, glass = quarters(seen(write("m.obj", f"mtllib a.mtl b.mtl\n{CORNERS}{faces}")))
    assert red == RED
    assert_allclose(glass, (0, 102, 128), atol=1)


def test_a_plys_colours_by_vertex_by_face_and_by_texture():
    colors = "".join(f"property uchar {c}\n" for c in ("red", "green", "blue"))
    head, rows = PLY_HEAD.format("ascii"), PLY_ROWS.splitlines()
    by_vertex = [f"{row} 255 0 0" for row in rows[:4]] + rows[4:]
    write("v.ply", f"{head}{colors}{PLY_FACES}end_header\n" + "\n".join(by_vertex))
    assert quarters(seen("v.ply")) == [RED] * 4
    by_face = [*rows[:4], f"{rows[4]} 0 255 0", f"{rows[5]} 0 0 255"]
    write("f.ply", f"{head}{PLY_FACES}{colors}end_header\n" + "\n".join(by_face))
    assert quarters(seen("f.ply"))[::3] == [BLUE, GREEN]
    write("skin.png", png())
    mapped = [f"{row} {uv}" for row, uv in zip(rows, ("0 0", "1 0", "1 1", "0 1"), strict=False)]
    uv = "property float s\nproperty float t\ncomment TextureFile skin.png\n"
    write("t.ply", f"{head}{uv}{PLY_FACES}end_header\n" + "\n".join(mapped + rows[4:]))
    assert quarters(seen("t.ply")) == UPRIGHT


@pytest.mark.parametrize(
    ("text", "color"),
    [
        ("1.5 2 3\n4 5 6", None),
        ("//X,Y,Z,R,G,B\n2\n1.5,2,3,255,51,0\n4,5,6,255,51,0\n", (1, 0.2, 0)),
        ("1,5;2;3;1;0,2;0\n\n4;5;6;1;0,2;0\nnan;nan;nan;0;0;0", (1, 0.2, 0)),
        ("1.5 2 3 -870 255 51 0\n4 5 6 12 255 51 0", (1, 0.2, 0)),
        ("1.5 2 3 255 51 0 255\n4 5 6 255 51 0 255", (1, 0.2, 0)),
        ("1.5 2 3 65535 13107 0 0 0 1\n4 5 6 65535 13107 0 0 0 1", (1, 0.2, 0)),
        ("1.5 2 3 0.6 0.8 0\n4 5 6 0 0.6 0.8", None),
    ],
)
def test_an_xyz_has_colours_or_normals_or_neither(text, color):
    (batch,) = read_model(write("a.xyz", text)).batches
    assert sorted((batch.vertices[:, POSITION] + batch.centre).tolist()) == [[1.5, 2, 3], [4, 5, 6]]
    assert batch.has_colors == bool(color)
    assert_allclose(batch.vertices[:, COLOR][:, :3], [color or (1, 1, 1)] * 2, atol=1e-6)


def square(**tree):
    model = Gltf(**tree)
    return model.show(model.square())


def test_what_is_not_drawn_is_said_once_and_the_rest_is_shown(caplog):
    model = square(animations=[{}], skins=[{}], extensionsUsed=["KHR_materials_sheen"])
    for _ in range(2):
        model.show(model.square(model.material(texture=model.texture(uri="gone.png")), mode=1))
        model.show(model.square(model.material(texture=model.texture(uri="gone.png"))))
    assert seen(model.save(), more='[[body]]\nkind = "model"\nfile = "m.glb"')[120, 160].all()
    assert caplog.messages == [
        "m.glb: shown without the texture 'gone.png': there is no such file",
        "m.glb: not drawn: animation, skins, KHR_materials_sheen, lines and triangle fans",
    ]


def test_a_gltfs_files_are_found_by_their_encoded_names_and_are_not_written_over(cli):
    model = Gltf()
    model.show(model.square(model.material(texture=model.texture(uri="My%20Maps\\skin.png"))))
    write("in/my maps/Skin.png", png())
    write("in/a b.bin", model.data)
    assert quarters(seen(model.save("in/m.gltf", "a%20b.bin").as_posix())) == UPRIGHT
    assert (
        "that is the input" in cli("render", "--scene", "in/m.gltf", "-o", "in/my maps/Skin.png")[2]
    )


def test_nothing_is_fetched_from_the_network(caplog):
    asked = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_error(404)

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        url = f"http://127.0.0.1:{server.server_port}"
        try:
            model = Gltf()
            read_model(
                model.show(
                    model.square(model.material(texture=model.texture(uri=f"{url}/a.png")))
                ).save()
            )
            with pytest.raises(UserError, match="only local files"):
                read_model(square().save("m.gltf", f"{url}/a.bin"))
            read_model(write("a.obj", OBJ.replace("m.mtl", f"{url}/m.mtl")))
            write("m.mtl", MTL.replace("skin.png", f"{url}/skin.png"))
            read_model(write("b.obj", OBJ))
            read_model(
                write(
                    "a.ply",
                    PLY.replace("element face", f"comment TextureFile {url}/a.png\nelement face"),
                )
            )
        finally:
            server.shutdown()
    assert asked == [] and sum("only local files" in line for line in caplog.messages) == 4


def changed(change):
    model = square()
    change(model)
    return model.save()


def huge_png():
    """Only its header says so."""
    head = b"IHDR" + struct.pack(">II5B", 20_000, 2, 8, 2, 0, 0, 0)
    return png()[:12] + head + struct.pack(">I", zlib.crc32(head)) + png()[33:]


FAULTS = {
    "the file is empty": lambda: write("m.glb", b""),
    "no triangles or points": lambda: write("m.obj", "# nothing\n"),
    "cut short: it has 200 of": lambda: write("m.glb", square().save().read_bytes()[:200]),
    "its JSON is wrong at line 2": lambda: write("m.gltf", '{\n"asset": }'),
    "glTF 1": lambda: write("m.gltf", '{"asset": {"version": "1.0"}}'),
    "git lfs": lambda: write("m.glb", "version https://git-lfs"),
    "Draco .* needs another package": lambda: square(
        extensionsRequired=["KHR_draco_mesh_compression"]
    ).save(),
    "meshopt": lambda: square(extensionsRequired=["EXT_meshopt_compression"]).save(),
    "without the extension X_y": lambda: square(extensionsRequired=["X_y"]).save(),
    "it needs 'a.bin': there is no such file": lambda: square().save("m.gltf", "a.bin"),
    "its own ancestor": lambda: changed(
        lambda m: m.tree.update(scenes=[{"nodes": [0]}], nodes=[{"children": [0]}])
    ),
    "refers to something": lambda: changed(lambda m: m.show(7)),
    "NaN": lambda: changed(lambda m: m.show(m.square(POSITION=np.full((4, 3), np.nan, "f4")))),
    "names a vertex beyond the 4": lambda: write("m.ply", PLY.replace("0 2 3", "0 2 4")),
    "it refers to something that it does not have": lambda: write("m.obj", f"{CORNERS}f 1 2 9"),
    "line 4 is not understood": lambda: write("m.ply", PLY.replace("float x", "float x y")),
    "5 of 6 lines": lambda: write("m.ply", PLY[:-8]),
    "cut short, or its faces": lambda: write("m.ply", BINARY_PLY[:-3]),
    "cut short, or no STL": lambda: write("m.stl", BINARY_STL[:-3]),
    "no `endsolid`": lambda: write("m.stl", STL[:-40]),
    "line 3 is not 3 numbers": lambda: write("m.xyz", "1 2 3\n\n4 x 6\n"),
    "export it as .glb": lambda: write("m.fbx", "Kaydara"),
    "40,000,000 triangles; the limit": lambda: changed(
        lambda m: m.tree["accessors"][2].update(count=120_000_000)
    ),
    "60,000,000 points": lambda: write("m.ply", PLY.replace("vertex 4", "vertex 60000000")),
    "skin.png.*limit of 16,384 pixels a side": lambda: (
        write("skin.png", huge_png()),
        write("m.mtl", MTL),
        write("m.obj", OBJ),
    )[2],
}


@pytest.mark.parametrize("cause", FAULTS)
def test_a_fault_gets_status_2_with_the_file_and_the_cause(cli, cause):
    file = FAULTS[cause]()
    status, _, said = cli("render", "--scene", file, "-o", "a.png")
    assert status == 2 and re.search(f"spacesim: {file}: .*{cause}", said), said


def test_instances_count_towards_the_limit(monkeypatch):
    monkeypatch.setattr(limits, "TRIANGLES", 5)
    with pytest.raises(UserError, match="6 triangles; the limit is 5"):
        read_model(square().show(0).show(0).save())


@given(
    st.sampled_from(["glb", "obj", "ply", "stl", "xyz"]),
    st.floats(0, 1),
    st.binary(max_size=3) | st.sampled_from([b"9", b"-", b"\n", b"e99"]),
)
def test_any_damage_ends_in_a_model_or_our_error(ending, where, added):
    texts = {"obj": OBJ, "ply": PLY, "stl": STL, "xyz": "1 2 3 4 5 6\n7 8 9 1 2 3\n"}
    data = texts[ending].encode() if ending in texts else square().save().read_bytes()
    cut = int(where * len(data))
    try:
        geometry = read_model(
            write(f"m.{ending}", data[:cut] + added + data[cut + max(1, len(added)) :])
        )
        assert all(np.isfinite(batch.vertices).all() for batch in geometry.batches)
    except UserError as error:
        assert str(error).startswith(f"m.{ending}: ")


def test_a_scene_names_the_line_of_a_model_or_a_map_that_fails(cli):
    write("a.png", "no picture")
    for keys, cause in (
        ('kind = "model"\nfile = "gone.glb"', "file: there is no file 'gone.glb'"),
        ('kind = "planet"\nmap = "a.png"', "map: a.png: it is no picture"),
    ):
        status, _, said = cli(
            "render", "--scene", write("s.toml", f"[[body]]\n{keys}"), "-o", "o.png"
        )
        assert status == 2 and f"s.toml, line 3, body 1, {cause}" in said
    assert "this is a model, not a flight; use --scene" in cli("play", square().save())[2]


@pytest.mark.parametrize(
    ("name", "rows", "up"),
    [
        ("a.obj", "v -1 -1 -1\nv 1 1 1", (0, 1, 0)),
        ("a.obj", "v -1 -1 0\nv 1 1 1", (0, 0, 1)),
        ("a.obj", "v 5e5 4e6 100\nv 5e5 4.0001e6 130", (0, 0, 1)),
        ("a.xyz", "-1 -1 -1\n1 1 1", (0, 0, 1)),
    ],
)
def test_up_is_guessed_and_said_unless_the_flag_gives_it(name, rows, up, caplog):
    assert load_scenario(scene=str(write(name, rows))).scenario.scenes[0].up == up
    scenario = load_scenario(scene=name, up="-x").scenario
    assert scenario.player().sim.lab.camera.rotation_matrix()[1] @ (-1, 0, 0) > 0.9
    assert len(caplog.messages) == 1 and "(--up)" in caplog.messages[0]


def test_a_long_load_shows_its_stage(monkeypatch):
    monkeypatch.setattr(progress, "DELAY", 0.01)
    monkeypatch.setattr(sys, "stderr", shown := io.StringIO())
    with progress.showing_progress("big.glb"):
        wait_for(shown.getvalue, "the progress")
    assert "big.glb: reading [00:0" in shown.getvalue()


def test_trimesh_is_loaded_only_for_a_model():
    code = "from spacesim.cli import fly; fly.load_scenario(); assert 'trimesh' not in sys.modules"
    subprocess.run([sys.executable, "-c", f"import sys; {code}"], env=environment(), check=True)
