"""Reads paths: TUM, EuRoC, KITTI, or any table of poses. Read reading.py first.

table.py             splits lines into numbers
header.py            finds the header, and columns.py what each of its names means
rows.py              reads the poses
times.py             settles the unit of time
quaternion_order.py  settles whether the scalar comes first or last
axis_inference.py    settles which way is up, and which way the sensor faces
heading.py           makes rotations for a path that has none
advice.py            works out the flags that a message suggests
kitti.py, airsim.py  have what is special to those formats
tum.py               is the format that spacesim writes
"""
