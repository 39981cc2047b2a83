"""The parts of a Simulation. Each part owns its state and its actions. Read ship.py first.

modes.py       chooses free, level or orbit flight
cruise.py      suits the cruising speed to the place
targets.py     chooses the target, and starts the autopilot
tours.py       keeps the waypoints
course.py      times a run through the gates
impacts.py     counts the ship's hits
docking.py     judges an entry into a port
school.py      sets flight school's exercises
fractals.py    tunes the Julia sets
date_clock.py  runs the date of the solar system
views.py       chooses the cockpit, the chase view (chase.py) or the overview (overview.py)
"""
