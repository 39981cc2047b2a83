"""Programs for `python -c` that run the window, and print one figure.

They take the arguments of `spacesim`.
"""

_PROGRAM = """
import os, resource, sys, time
from spacesim.app import loop
from spacesim.cli import main
def done(figure):
    print(figure, flush=True)
    os._exit(0)
{watch}
frame = loop.App.frame
def watched(app):
    wait = frame(app)
    watch(app, app.shown)
    return wait
loop.App.frame = watched
main(sys.argv[1:])
"""


def watching(watch):
    """A program that calls `watch` after every turn of the loop, until that calls `done`."""
    return _PROGRAM.format(watch=watch)


# It counts from the time in the variable STARTED.
SECONDS_TO_FIRST_ANSWER = watching("""
def watch(app, sim):
    app.input_state.press("roll_left")
    if any(sim.ship.motion.spin):
        done(time.time() - float(os.environ["STARTED"]))
""")


def cores_at_rest(start, end):
    """A program that gives the cores which are in use between two times, in seconds."""
    return watching(f"""
marks = []
def watch(app, sim):
    if sim.seconds > ({start}, {end})[len(marks)]:
        marks.append((time.process_time(), time.time()))
    if len(marks) == 2:
        done((marks[1][0] - marks[0][0]) / (marks[1][1] - marks[0][1]))
""")
