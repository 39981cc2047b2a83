"""A ship in a scene, at a fixed time step. This uses no OpenGL, no clock and no files.

Read simulation.py first: it joins the parts. steps.py defines a flight and its steps, and player.py
feeds those steps to a simulation. Each folder uses only those below it, and spacesim/control.

    gameplay/  modes, tours, the course, docking, exercises and the date
    views/     the cockpit, the chase view and the overview
    pilots/    the autopilots, the tour's follower and the berth
    ship/      the ship, and who flies it
    solid/     the shapes that stop the ship, and a station's port
    lab/       the ship's cameras, and the experiments on them
"""

from spacesim.flight.old_pickles import take_old_names

take_old_names()
