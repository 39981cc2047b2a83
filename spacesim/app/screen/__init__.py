"""Decides what the window draws, and when. Read screen.py first: it has the states.

request.py       what the other files draw from
watcher.py       tells which panes move
date_hold.py     holds the solar system still until its date has visibly changed it
moving.py        draws the panes that move
quality.py       chooses the quality that a moving frame can afford
patched.py       keeps the picture of the panes that are still
multisampled.py  works round a window that the driver has made multisampled
"""
