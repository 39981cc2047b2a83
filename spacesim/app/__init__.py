"""spacesim's own window. Read loop.py first: it takes the input and draws the picture.

pilot_flight.py  the pilot's flight, which the loop normally runs
lessons.py       a lesson, which the loop runs in its place
actions.py       where a pressed action goes, and those that the window does itself
picking.py       selects the body that is clicked
menu/            the menu
outputs.py       saves the recording, screenshots and tours
messages.py      tells the pilot what came of that
progress.py      keeps the best times, and offers flight school
pacing.py        decides when the next frame is
bench.py         times frames
screen/          decides what is drawn, and at what quality
"""

from spacesim.desktop.opengl import configure_libraries

configure_libraries()
