"""How a camera answers its controls, in the app and in a `FlyController` alike.

This knows nothing of the game. Read motion.py first: it is the state of a flying body. manual.py
changes that by the keys, and driver.py flies it in one of the modes of navigator.py and orbits.py.
controller.py is the public class, with the three files that are named after it.

    actions.py        is the table of all that a key can do
    ticks.py          is the fixed time step
    input_state.py    gathers the keys, the mouse and the gamepad between two frames
    mode.py           names the modes
    settings.py       holds the driver's settings
    steering.py       passes turns on to a camera
    levelling.py      keeps the horizon level
    distance.py       keeps the distance within its range, and dollies towards the pointer
    zoom.py           changes the field of view
    aim.py            slows the turns in a narrow view, or close above a planet
    collision.py      keeps the camera out of spheres
    transition.py     eases to a given pose
    between_ticks.py  gives the pose to draw
    single_driver.py  is the driver for a camera that another program owns
    constraint.py     lets its orbit slide along what the program's `constrain` forbids
    fitting.py        finds the view that frames some points
    linked_array.py   lets `controller.target[0] = 5` move the target
"""
