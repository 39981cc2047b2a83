"""The autopilots. Read follower.py first: it carries the ship along a trajectory.

goto.py steers the ship to a body, as a pilot would. interplanetary.py does the same over the
distances of the solar system. docking.py flies into a station's port, and holds the ship there.
"""
