"""Turns actions into motion, at a fixed time step. This uses no OpenGL, no clock and no files.

Read simulation.py first: it joins the parts. steps.py defines a flight and its steps, and player.py
feeds those steps to a simulation. controller.py flies a camera of another program in the same way,
with the help of the three files that are named after it.
Each folder uses only those below it.

    parts/      the parts of a Simulation
    autopilot/  flying to a body, and along a trajectory
    solid/      the shapes that stop the ship, and a station's port
    lab/        the ship's cameras, and the experiments on them
    control/    how a camera answers its controls
"""

from spacesim.flight.old_pickles import take_old_names

take_old_names()
