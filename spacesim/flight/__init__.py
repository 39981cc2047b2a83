"""From actions to motion, at a fixed step. No OpenGL, no clock, no files.

Read simulation.py first: it joins the parts. player.py feeds it the steps of a plan.py, and
controller.py is the same flying for a camera of the user's. Each folder uses those below it.

    parts/      what a Simulation is made of
    autopilot/  flying to a body, and along a tour
    lab/        the ship's cameras, and the experiments on them
    flying/     how a ship answers its controls
"""
