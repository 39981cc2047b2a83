"""Our own window. Read loop.py first: it takes the hands in, and gives a picture out.

It runs the pilot's flight (own_flight.py), or in its place a lesson (lessons.py). actions.py has
what the window does itself, outputs.py what a flight leaves behind, and messages.py what is said
of that. pacing.py decides when the next frame is, and bench.py times frames.

    screen/  what is drawn, and when
"""

from spacesim.desktop.opengl import configure_libraries

configure_libraries()
