"""What a Simulation is made of. Each part owns its state and its actions.

Read ship.py first; modes.py chooses how it flies. tours.py, targets.py, course.py and fractals.py
are what one does in a scene, and views.py, with chase.py and overview.py, is how one sees it.
calendar.py has the solar system's date.
"""
