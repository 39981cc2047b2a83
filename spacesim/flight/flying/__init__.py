"""How a ship answers its controls. The app and `FlyController` share all of it.

Read motion.py first. pilot.py gathers what the hands do, steering.py hands turns to a camera, and
solids.py keeps the ship out of planets.
"""
