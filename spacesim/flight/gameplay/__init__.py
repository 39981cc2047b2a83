"""What there is to do in a flight. Each file has one part, which owns its state and its actions.

scene_changes.py  goes back to the start, or to another scene
modes.py          chooses free, level or orbit flight
tours.py          keeps the waypoints
course.py         times a run through the gates
impacts.py        counts the ship's hits
docking.py        judges an entry into a port
training.py       sets a lesson's exercises, such as those of school.py
fractals.py       tunes the Julia sets
date_clock.py     runs the date of the solar system
"""
