"""The HUD's instruments, one to a file. Read readouts.py first.

readouts.py       the figures in the upper corners
hints.py          the line of keys along the bottom
messages.py       notices and captions
markers.py        the crosshair, the target's brackets and the labels; chart.py adds names
goal.py           the marker that leads through the course, and the flash of a hit
docking.py        the docking instrument
attitude.py       the attitude indicator
method.py         Hofmann's five steps; axes.py draws the camera's axes beside them
lab.py            the drift of the two cameras
gimbal.py         the Euler camera's rings
mistakes.py       a classic mistake's line of code
angular_speed.py  the chart of a tour's rate of turn
menu.py           the menu
help_page.py      the help page
"""
