"""How a ship answers its controls, in the app and in a `FlyController` alike.

Read motion.py first, and then navigator.py, which has the three modes. levelling.py and zoom.py
serve that. pilot.py gathers what the hands do, steering.py hands turns to a camera, and solids.py
keeps the ship out of planets. helm.py and trail.py fly the camera of somebody else's program.
"""
