"""The solid world of a flight with `solid`. Read collider.py first: it moves the ship.

shapes.py     how far a point is from a convex piece, or from a turned outline
obstacles.py  a station, a gate or a parked ship as such shapes, in its place and turning
belts.py      finds the rocks near a line, and makes obstacles of them
port.py       where a station's port is, and how well a ship is lined up with it
"""
