"""The autopilots. Read follower.py first.

It carries the ship along a tour or a path. goto.py steers it to a body, as a pilot would, and
voyage.py does that over the distances of the solar system.
"""
