"""Paths: TUM, EuRoC, KITTI, or any table of poses. Read reading.py first.

table.py splits lines into numbers. header.py and columns.py find what the columns hold, and
rows.py reads them. times.py, order.py and bearings.py settle what no format states: the unit of
time, the quaternion's order, and which way is up. heading.py turns a path with no rotations, and
advice.py works out the flags that a message suggests. kitti.py and airsim.py have what is special
to those formats, and tum.py is the format that spacesim writes.
"""
