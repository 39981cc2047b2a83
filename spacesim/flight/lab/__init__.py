"""The ship's cameras, and the experiments on them.

Read camera_set.py first: it gives every camera the same turns. lab.py chooses which cameras are
shown. experiments.py makes them drift, and eases the Euler camera into gimbal lock.
"""
