"""Remakes every picture in docs/pictures."""

import os
import shutil
import subprocess
import sys
from contextlib import chdir
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from PIL import Image
from playwright.sync_api import sync_playwright

from spacesim.app.menu.listing import Situation, all_rows
from spacesim.app.menu.menu import Menu
from spacesim.cli import spacesim
from spacesim.editions import LATEST
from spacesim.embed import offscreen
from spacesim.files.flights import open_flight
from spacesim.files.keys import read_controls
from spacesim.files.pictures import write_video
from spacesim.flight.flight_and_scenes import PlayableFlight
from spacesim.flight.steps import Flight, Step
from spacesim.hud.overlay import Overlay
from spacesim.world.batches import batched
from spacesim.world.bodies import LoadedModel
from spacesim.world.mesh import icosphere
from spacesim.world.model import Material, Part, PbrParameters
from spacesim.world.scene import Scene
from spacesim.world.schema import Pose

HERE = Path(__file__).absolute().parent / "pictures"
ROLLED = Pose((0, 0, 0), look_at=(12, -5, -100), up=(-0.5, 1, 0))
CLOSE_VIEWS = [
    {"start": Pose((330, -20, -1370), look_at=(900, 330, -2100), up=(-0.3, 0.7, 0.5))},
    {"start": Pose((-1500, 5100, -11700), look_at=(-2750, 5150, -15800))},
    {"start": Pose((-560, -385, -1650), look_at=(-150, -230, -2500), up=(-0.3, 1, 0))},
    {"scene": "fractals", "start": Pose((0, 42, 128), look_at=(-6, -3, 0))},
]


def still(file=None, at=0.0, hud=True, size=(1280, 720), **settings):
    player = open_flight(file, **settings).playable.player(LATEST.look)
    overlay = Overlay(read_controls().keys) if hud else None
    return offscreen.picture(player.sim, player.frame_at(at), size, overlay)


def save(image, name):
    image.save(HERE / f"{name}.jpg", quality=90, subsampling=0)


def sheet_of(pictures):
    sheet = Image.new("RGB", (1600, 900))
    for n, picture in enumerate(pictures):
        sheet.paste(picture, (n % 2 * 800, n // 2 * 450))
    return sheet


def menu():
    sim = open_flight().playable.player().sim
    opened = Menu(all_rows(Situation(sim, None, ["system", "fractals"], {})), 0.0)
    opened.set_text("drift")
    overlay = Overlay(read_controls().keys)
    overlay = overlay._replace(menu=opened.view(overlay))
    return offscreen.picture(sim, sim.frame(), (1280, 720), overlay)


def sol():
    def view(date, name, side, km, fov):
        """From a side that is given as sunward, east and north."""
        scene = open_flight(scene="sol", date=date).playable.scenes[0]
        centre = next(body.position for body in scene.body if body.name == name)
        sunward = scene.light(centre)
        eye = centre + km * np.array(side) @ [sunward, np.cross(scene.up, sunward), scene.up]
        start = Pose(tuple(eye.tolist()), look_at=centre, up=scene.up)
        return still(scene="sol", date=date, start=start, fov=fov, size=(800, 450), hud=False)

    orion = Pose((0, 0, 0), look_at=(0.02, 1, -0.01), up=(0, 0, 1))
    chart = (Step(press="chart"),)
    views = [
        still("eclipse", 28, hud=False, size=(800, 450), fov=30),
        view("2031-01-01", "Saturn", (0.8, 0.6, -0.02), 6e5, 18),
        view("2015-01-24T06:05", "Jupiter", (1, 0.06, 0), 3e5, 31),
        still(scene="empty", sky="real", start=orion, fov=48, step=chart, size=(800, 450)),
    ]
    save(sheet_of(views), "sol")


def studio():
    """Balls of five materials, each at two roughnesses."""
    points, faces = icosphere(4)
    looks = [
        ((1.0, 0.89, 0.62, 1.0), PbrParameters(metal=1)),
        ((0.9, 0.9, 0.92, 1.0), PbrParameters(metal=1)),
        ((0.0, 0.0, 0.0, 1.0), PbrParameters()),
        ((1.0, 1.0, 1.0, 1.0), PbrParameters(glass=1)),
        ((0.8, 0.1, 0.1, 1.0), PbrParameters()),
    ]
    parts = []
    for column, (color, pbr) in enumerate(looks):
        for row, roughness in enumerate((0.12, 0.45)):
            material = Material(color, pbr=pbr._replace(roughness=roughness))
            centre = np.array([2.3 * (column - 2), 1.15 - 2.3 * row, 0])
            parts.append(Part(points + centre, faces, points, material=material))
            if pbr.glass:  # with something to see in it
                parts.append(
                    Part(0.4 * points + centre, faces, points, material=Material(looks[4][0]))
                )
    model = LoadedModel(file="", geometry=batched(parts))
    scene = Scene(sky="studio", start=Pose((0, 3, 20), look_at=(0, 0, 0)), body=(model,))
    sim = PlayableFlight(Flight(fov=15), [scene]).player().sim
    save(offscreen.picture(sim, sim.frame(), (1280, 540), None), "studio")


def report():
    """Of a flight in which one turn has changed."""
    steps = '[[step]]\nshot = "start"\n[[step]]\nturn = [0, {}, 0]\nshot = "station"\n'
    with TemporaryDirectory() as folder, chdir(folder), sync_playwright() as playwright:
        for yaw, flag in ((20, "--update"), (20.5, "--report=report.html")):
            Path("approach.toml").write_text(steps.format(yaw))
            spacesim.main(["check", "approach.toml", flag], standalone_mode=False)
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1400, "height": 700})
        page.goto(Path("report.html").absolute().as_uri())
        save(Image.open(BytesIO(page.screenshot())).convert("RGB"), "report")


def tutorials():
    """Their tests follow them step by step, and take a picture wherever the page shows one."""
    tests = ["test_first_flight.py", "test_build_the_camera.py", "test_screenshot_test.py"]
    subprocess.run(
        [sys.executable, "-m", "pytest", "-q", *tests],
        cwd=HERE.parents[1] / "tests" / "manual",
        env=os.environ | {"SPACESIM_SAVE_PICTURES": "1"},
        check=True,
    )


def main():
    save(still(step=(Step(press="lab"), Step(hold=("soak",), seconds=5)), at=5), "lab")
    turning = Step(press="method", hold=("forward",), turn=(0, 0, 12), seconds=0.8)
    save(still(step=(turning, Step(turn=(0, 15, 0))), at=1, view="chase"), "chase")
    save(
        still(
            step=(Step(press="lab"), Step(hold=("soak",), seconds=7)),
            at=7,
            view="chase",
            start=ROLLED,
        ),
        "sheared",
    )
    save(still("docking", at=15.1), "docking")
    save(still("mistakes", at=7), "rotate-first")
    order = Image.new("RGB", (1600, 450))
    for n, at in enumerate((19, 27)):
        order.paste(still("method", at, size=(800, 450)), (n * 800, 0))
    save(order, "order")
    save(still("gimbal-lock", at=18), "gimbal-lock")
    save(still("interpolation", at=9), "interpolation")

    save(sheet_of(still(hud=False, size=(800, 450), **view) for view in CLOSE_VIEWS), "places")
    sol()
    save(menu(), "menu")
    studio()

    player, size, fps = open_flight("tour").playable.player(), (512, 288), 15
    times = (n * 2 / fps for n in range(7 * fps))  # at twice its speed
    frames = (offscreen.picture(player.sim, player.frame_at(t), size, None) for t in times)
    write_video(HERE / "tour.webp", frames, size, fps)

    spacesim.main(["drift", "--plot", str(HERE / "drift.png")], standalone_mode=False)
    report()
    tutorials()


if __name__ == "__main__":
    main()
