"""The ship's cameras, and the experiments on them.

Read rig.py first: it gives every camera the same turns. lab.py chooses which are shown, soak.py
makes them drift, and lock.py eases the Euler camera into gimbal lock.
"""
