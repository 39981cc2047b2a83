"""Reading each format of model as people have it, and saying what is wrong with one."""

import io
import struct
import subprocess
import sys
import zlib
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path
from threading import Thread

import numpy as np
import pytest
from helpers import environment, wait_for, write
from numpy.testing import assert_allclose
from sample_models import BLUE, GREEN, RED, SQUARE, WHITE, Gltf, png, quarters, seen

from spacesim import limits
from spacesim.errors import UserError
from spacesim.files.disk import progress
from spacesim.files.flights import open_flight
from spacesim.files.models.reading import read_model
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
        (
            "a.obj",
            f"{CORNERS}vn 1.#QNAN0 -1.#IND00 -nan(ind)\nf 1 2 3 4".replace(" 0\n", " 0,00\n"),
        ),
        ("a.obj", "v -1 -1 0 1\nv 1 -1 0\nv 1 1 0\nv -1 1 0\nf 1/1/1 2/2/2 3/3/3 4/4/4\nf 1 2\ng"),
        ("a.ply", PLY.replace("1.0\n", "1.0\nMade by my exporter\n") + "\nThe end\n"),
        (
            "a.ply",
            PLY.replace(
                "element vertex", "element note 1\nproperty list int int a\nelement vertex"
            ).replace("header\n", "header\n2 7 7\n"),
        ),
        ("a.ply", BINARY_PLY),
        ("a.ply", BINARY_PLY + b"\n"),
        ("a.ply", BINARY_PLY.replace(b"\n", b"\r")),
        ("a.ply", BINARY_PLY.replace(b"\n", b"\r\n")),
        ("a.stl", BINARY_STL + bytes(100)),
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


@pytest.mark.parametrize(
    ("named", "file"),
    [
        ("skin.png", "skin.png"),
        ("Maps\\My Skin.PNG", "maps/my skin.png"),
        ("-bm 0.5 -s 1 1 1 C:\\Users\\Zoë\\skin.png", "skin.png"),
        ("/elsewhere/skin.png", "textures/skin.png"),
    ],
)
def test_an_objs_texture_is_found_and_is_the_right_way_round(named, file, caplog):
    write(file, png())
    write("M.MTL", f"# Matériau\n{MTL.replace('skin.png', named)}".encode("cp1252"))
    assert quarters(seen(write("m.obj", OBJ))) == UPRIGHT and not caplog.messages


def test_an_objs_colours_opacity_and_mixed_faces():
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
        ("nan nan nan nan nan nan\n1.5 2 3 255 51 0\n4 5 6 255 51 0", (1, 0.2, 0)),
        ("1.5 2 3 0.6 0.8 0\nnan nan nan 0 0 0\n4 5 6 0 0.6 0.8", None),
        ("1.5 2 3 255 51 0 nan\n4 5 6 255 51 0 7", (1, 0.2, 0)),
        ("1.5 2 3 -870 255 51 0\n4 5 6 12 255 51 0", (1, 0.2, 0)),
        ("1.5 2 3 255 51 0 255\n4 5 6 255 51 0 255", (1, 0.2, 0)),
        ("1.5 2 3 65535 13107 0 0 0 1\n4 5 6 65535 13107 0 0 0 1", (1, 0.2, 0)),
        ("id x y z\n1 1.5 2 3\n2 4 5 6", None),
        ("# Blue;Green;Red;Z [m];Y [m];X [m]\n0;51;255;3;2;1,5\n0;51;255;6;5;4", (1, 0.2, 0)),
        ("x y z r g b,Remarks\n1.5 2 3 255 51 0,checked twice\n4 5 6 255 51 0,new", (1, 0.2, 0)),
        ("2\nwater\nO 1.5 2 3\nH 4 5 6", None),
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
    model = square(animations=[{}], extensionsUsed=["KHR_materials_sheen"])
    for _ in range(2):
        model.show(model.square(model.material(texture=model.texture(uri="gone.png"))))
    assert seen(model.save(), more='[[body]]\nkind = "model"\nfile = "m.glb"')[120, 160].all()
    assert caplog.messages == [
        "m.glb: shown without the texture 'gone.png': there is no such file",
        "m.glb: not drawn: animation, KHR_materials_sheen",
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


def primitive(model):
    return model.tree["meshes"][0]["primitives"][0]


# Each message, from its place on.
FAULTS = {
    ": the file is empty": lambda: write("m.glb", b""),
    ": there are no triangles or points": lambda: write("m.obj", "# nothing\n"),
    ": it is cut short: it has 200 of": lambda: write("m.glb", square().save().read_bytes()[:200]),
    ", line 2: the JSON goes wrong at column 10": lambda: write("m.gltf", '{\n"asset": }'),
    ": this is glTF 1": lambda: write("m.gltf", '{"asset": {"version": "1.0"}}'),
    ": this only points to the model": lambda: write("m.glb", "version https://git-lfs"),
    ": it is compressed with meshopt (EXT_meshopt_compression). glTF Transform": lambda: square(
        extensionsRequired=["EXT_meshopt_compression"]
    ).save(),
    ": it is compressed with Basis Universal (KHR_texture_basisu). glTF Transform": lambda: square(
        extensionsRequired=["KHR_texture_basisu"]
    ).save(),
    ": it cannot be shown without the extension 'X_y'": lambda: square(
        extensionsRequired=["X_y"]
    ).save(),
    ", buffers[0]: it needs 'a.bin': there is no such file": lambda: square().save(
        "m.gltf", "a.bin"
    ),
    ", nodes[0].children: node 0 has two parents, or is its own ancestor": lambda: changed(
        lambda m: m.tree.update(scenes=[{"nodes": [0]}], nodes=[{"children": [0]}])
    ),
    ", nodes[1].mesh: 7 is out of range": lambda: changed(lambda m: m.show(7)),
    ", nodes[1].scale: expected a list, got a whole number": lambda: changed(
        lambda m: m.show(0, scale=2)
    ),
    ", accessors[0]: it needs 60 bytes of a view that has 48": lambda: changed(
        lambda m: m.tree["accessors"][0].update(count=5)
    ),
    ", meshes[0].primitives[0].attributes.NORMAL: it must be VEC3, not 'VEC2'": lambda: changed(
        lambda m: primitive(m)["attributes"].update(NORMAL=1)
    ),
    ", meshes[0].primitives[0].indices: they name the vertex 4": lambda: changed(
        lambda m: primitive(m).update(indices=m.accessor(np.uint8([0, 1, 4])))
    ),
    ": a coordinate is NaN": lambda: changed(
        lambda m: m.show(m.square(POSITION=np.full((4, 3), np.nan, "f4")))
    ),
    ", line 10: there is no vertex 9; they count from 1 to 4": lambda: write(
        "m.obj", f"{CORNERS}f 1 2 9"
    ),
    ", line 12: there is no vertex 0": lambda: write("m.obj", f"{CORNERS}f 1 2 \\\n3\nf 0 1 2"),
    ", line 11: there is no vertex -5": lambda: write(
        "m.obj", f"{CORNERS}f 1 2 3\nf -5 1 2\nv 0 0 0"
    ),
    ", line 10: 'a' is not a whole number": lambda: write("m.obj", f"{CORNERS}f 1 2/a 3"),
    ", line 3: '1..0' is not a number": lambda: write("m.obj", OBJ.replace("v 1 -1", "v 1..0 -1")),
    ", line 3: `v` has too few numbers": lambda: write("m.obj", OBJ.replace("v 1 -1", "v -1")),
    ", line 3: a face uses this vertex, which is NaN": lambda: write(
        "m.obj", OBJ.replace("v 1 -1", "v nan -1")
    ),
    ": `face` 1 names the vertex 4": lambda: write("m.ply", PLY.replace("0 2 3", "0 2 4")),
    ", line 4: 'property float x y' is not understood": lambda: write(
        "m.ply", PLY.replace("float x", "float x y")
    ),
    ", line 11: this `vertex` has other numbers": lambda: write(
        "m.ply", PLY.replace("\n1 -1 0", "\n1 -1")
    ),
    ", line 12: 'l' is not a number": lambda: write("m.ply", PLY.replace("\n1 1 0", "\nl 1 0")),
    ": it is cut short: the header declares 2 of `face`": lambda: write("m.ply", PLY[:-8]),
    ": it is cut short: the header declares 4 of `vertex`": lambda: write(
        "m.ply", BINARY_PLY[:-30]
    ),
    ": it is cut short, or no STL": lambda: write("m.stl", BINARY_STL[:-3]),
    ": it is cut short: there is no `endsolid`": lambda: write("m.stl", STL[:-40]),
    ", line 5: '1.0x' is not a number": lambda: write(
        "m.stl", STL.replace("vertex 1.0 -", "vertex 1.0x -")
    ),
    ", line 3: a facet must have three vertices": lambda: write(
        "m.stl", STL.replace("vertex 1.0 -1.0 0.0", "")
    ),
    ", line 3: 'x' is not a number": lambda: write("m.xyz", "1 2 3\n\n4 x 6\n"),
    ", line 2: it has 2 columns, and the first row has 3": lambda: write("m.xyz", "1 2 3\n4 5\n"),
    ", line 1: the first row has no x, y and z": lambda: write("m.xyz", "1,2;3,4"),
    ": a model's name must end in": lambda: write("m.fbx", "Kaydara"),
    ": it has 40,000,000 triangles; the limit TRIANGLES": lambda: changed(
        lambda m: m.tree["accessors"][2].update(count=120_000_000)
    ),
    ": it has 60,000,000 points; the limit POINTS": lambda: write(
        "m.ply", PLY.replace("vertex 4", "vertex 60000000")
    ),
    ": the texture 'skin.png': it is larger than the limit of 16,384 pixels a side": lambda: (
        write("skin.png", huge_png()),
        write("m.mtl", MTL),
        write("m.obj", OBJ),
    )[2],
}


@pytest.mark.parametrize("message", FAULTS)
def test_a_fault_gets_status_2_with_the_file_the_place_and_the_cause(cli, message):
    file = FAULTS[message]()
    status, _, said = cli("render", "--scene", file, "-o", "a.png")
    assert status == 2 and f"spacesim: {file}{message}" in said, said


@pytest.mark.parametrize(
    ("name", "text"),
    [("a.obj", OBJ), ("a.ply", PLY.replace("face 2", "face 1").replace("3 0 1 2", "4 0 1 2 3"))],
)
def test_a_polygon_counts_as_its_triangles(name, text, monkeypatch):
    monkeypatch.setattr(limits, "TRIANGLES", 1)
    with pytest.raises(UserError, match="2 triangles; the limit TRIANGLES is 1"):
        read_model(write(name, text))


@pytest.mark.parametrize(("mode", "limit"), [(4, "TRIANGLES"), (0, "INSTANCES")])
def test_a_small_file_of_many_copies_is_refused_before_its_buffer_is_read(mode, limit):
    model = Gltf()
    mesh = model.square(mode=mode)
    if mode == 0:
        del primitive(model)["indices"]
        model.tree["accessors"][0]["count"] = 1
    model.tree["meshes"][mesh]["primitives"] *= 1500
    model.tree["nodes"] = [{"mesh": mesh}] * 20_000
    with pytest.raises(UserError, match=f"the limit {limit}"):
        read_model(model.save("m.gltf", "missing.bin"))


def test_draco_counts_by_what_it_holds_too(monkeypatch):
    monkeypatch.setattr(limits, "TRIANGLES", 1)
    model = Gltf()
    model.show(model.packed_square())
    model.tree["accessors"][primitive(model)["indices"]]["count"] = 3
    with pytest.raises(UserError, match="2 triangles; the limit TRIANGLES is 1"):
        read_model(model.save())


def test_instances_count_towards_the_limit(monkeypatch):
    monkeypatch.setattr(limits, "TRIANGLES", 5)
    with pytest.raises(UserError, match="6 triangles; the limit TRIANGLES is 5"):
        read_model(square().show(0).show(0).save())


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
    assert open_flight(scene=str(write(name, rows))).playable.scenes[0].up == up
    playable = open_flight(scene=name, up="-x").playable
    assert playable.player().sim.lab.camera.rotation_matrix()[1] @ (-1, 0, 0) > 0.9
    assert len(caplog.messages) == 1 and "(--up)" in caplog.messages[0]


def test_a_long_load_shows_its_stage(monkeypatch):
    monkeypatch.setattr(progress, "DELAY", 0.01)
    monkeypatch.setattr(sys, "stderr", shown := io.StringIO())
    with progress.showing_progress("big.glb"):
        wait_for(shown.getvalue, "the progress")
    assert "big.glb: reading [00:0" in shown.getvalue()


def test_the_readers_are_loaded_only_for_a_model():
    code = (
        "import sys; from spacesim.cli import fly; fly.open_flight();"
        "assert 'spacesim.files.models.source' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", code], env=environment(), check=True)


def area(corners):
    """Of triangles that face +z. One that faces away counts against it."""
    return np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])[:, 2] / 2


U = [(0, 0), (3, 0), (3, 3), (2, 3), (2, 1), (1, 1), (1, 3), (0, 3)]
RING = [(0, 0), (4, 0), (4, 4), (0, 4), (0, 0), (1, 1), (1, 3), (3, 3), (3, 1), (1, 1)]
DART = [(0, 0), (2, 1), (4, 0), (2, 3)]


@pytest.mark.parametrize("ending", ["obj", "ply"])
@pytest.mark.parametrize("turned", [False, True])
@pytest.mark.parametrize(("outline", "inside"), [(U, 7), (RING, 12), (DART, 4)])
def test_a_concave_polygon_is_not_filled_in(outline, inside, turned, ending):
    rows, count = [f"{x} {y} 0" for x, y in outline[:: -1 if turned else 1]], len(outline)
    if ending == "obj":
        text = (
            "".join(f"v {row}\n" for row in rows) + "f " + " ".join(map(str, range(1, count + 1)))
        )
    else:
        head = PLY_HEAD.format("ascii").replace("4", str(count)) + PLY_FACES.replace("2", "1")
        text = "\n".join([f"{head}end_header", *rows, " ".join(map(str, [count, *range(count)]))])
    areas = area(triangles(write(f"a.{ending}", text))) * (-1 if turned else 1)
    assert areas.min() >= 0 and areas.sum() == pytest.approx(inside)


def test_a_face_with_no_uv_leaves_the_others_their_texture():
    write("skin.png", png())
    write("m.mtl", MTL)
    assert (
        quarters(seen(write("m.obj", f"{OBJ}v 9 9 9\nf 1//1 2//1 5//1"), eye=(0, 0, 4)))[0] == RED
    )


def test_an_object_with_no_vertex_colours_leaves_the_others_theirs():
    write("m.mtl", "newmtl paint\nKd 0 0 1")
    left = "v 0 -2 0 1 0 0\nv 0 2 0 1 0 0\nv -2 0 0 1 0 0\n"
    right = "v 0 -2 0\nv 2 0 0\nv 0 2 0\n"
    text = f"mtllib m.mtl\n{left}{right}usemtl paint\nf 1 2 3\nf 4 5 6"
    assert quarters(seen(write("m.obj", text))) == [RED, BLUE, RED, BLUE]
    (cloud,) = read_model(Path(write("m.obj", left + right))).batches
    assert_allclose(sorted(cloud.vertices[:, COLOR][:, 1]), [0, 0, 0, 0.8, 0.8, 0.8], atol=1e-6)


@pytest.mark.parametrize(
    ("options", "colors"),
    [
        ("-s 0.25 0.25 1", [BLUE] * 4),
        ("-o 0.5 0 0", [GREEN, RED, WHITE, BLUE]),
        ("-s 4 4 -clamp on", [GREEN] * 4),
    ],
)
def test_a_textures_scale_and_offset_are_applied(options, colors, caplog):
    write("skin.png", png())
    write("m.mtl", MTL.replace("skin.png", f"{options} skin.png"))
    assert quarters(seen(write("m.obj", OBJ))) == colors and not caplog.messages


@pytest.mark.parametrize("order", "<>")
def test_a_binary_ply_may_mix_faces_of_any_size_with_other_properties(order):
    faces = "element face 3\nproperty short flags\nproperty list uchar uint vertex_index\n"
    faces += "property uchar red\nproperty uchar green\nproperty uchar blue\n"
    name = "binary_little_endian" if order == "<" else "binary_big_endian"
    data = f"{PLY_HEAD.format(name)}{faces}end_header\n".encode()
    data += np.array(SQUARE, f"{order}f4").tobytes()
    for corners, color in (((0, 1, 2), GREEN), ((), RED), ((0, 2, 3, 3), BLUE)):
        data += struct.pack(f"{order}hB{len(corners)}I3B", 7, len(corners), *corners, *color)
    assert quarters(seen(write("a.ply", data)))[::3] == [BLUE, GREEN]


def test_a_ply_whose_faces_have_no_list_says_why_it_is_points(caplog):
    geometry = read_model(write("m.ply", PLY.replace("property list", "propery list")))
    assert geometry.points == 4 and "not drawn: faces, as the header" in caplog.text


def test_a_plys_strips_are_a_mesh():
    strips = "element tristrips 1\nproperty list int int vertex_indices\n"
    rows = PLY_ROWS.partition("3 0")[0] + "9 0 1 3 2 -1 1 2 0 -1\n"
    areas = area(triangles(write("a.ply", f"{PLY_HEAD.format('ascii')}{strips}end_header\n{rows}")))
    assert areas.tolist() == [2, 2, 2]


def test_each_face_of_a_ply_has_the_texture_that_it_names():
    write("a.png", png([[GREEN]]))
    write("b.png", png([[BLUE]]))
    more = "property list uchar float texcoord\nproperty int texnumber\n"
    more += "comment TextureFile a.png\ncomment TextureFile b.png\nend_header"
    text = PLY.replace("end_header", more).replace("0 1 2\n", "0 1 2 6 0 0 1 0 1 1 0\n")
    text = text.replace("0 2 3\n", "0 2 3 6 0 0 1 1 0 1 1\n")
    assert quarters(seen(write("a.ply", text)))[::3] == [BLUE, GREEN]


def test_a_splat_is_its_centre_in_its_colour():
    head = PLY_HEAD.format("ascii").replace("4", "1")
    head += "".join(f"property float f_dc_{n}\n" for n in range(3))
    (batch,) = read_model(write("a.ply", f"{head}end_header\n0 0 0 1.772454 0 -9\n")).batches
    assert_allclose(batch.vertices[0, COLOR], (1, 0.5, 0, 1), atol=1e-6)


@pytest.mark.parametrize("count", [0, 1])
def test_an_stl_that_counts_too_few_facets_has_them_all(count, caplog):
    data = BINARY_STL[:80] + struct.pack("<I", count) + BINARY_STL[84:]
    assert_allclose(triangles(write("a.stl", data)), TRIANGLES)
    assert caplog.messages == [f"a.stl: its header counts {count} facets, and it has 2"]


@pytest.mark.parametrize("ending", ["glb", "obj", "ply", "stl"])
def test_what_another_program_writes_is_read_back(ending):
    import trimesh

    mesh = trimesh.creation.annulus(1, 2, 3, sections=5)
    mesh.export(f"a.{ending}")
    assert_allclose(triangles(Path(f"a.{ending}")), mesh.triangles, atol=1e-6)
