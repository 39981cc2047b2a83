"""The autopilots. Read follower.py first: it carries the ship along a trajectory.

facing.py turns the ship to a body, and goto.py also flies it there, as a pilot would.
interplanetary.py does that over the distances of the solar system. docking.py flies into a
station's port, and holds the ship there.
"""
