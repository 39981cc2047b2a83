"""How a camera answers its controls, in the app and in a `FlyController` alike.

Read motion.py first: it turns held keys into a velocity and rates of turn. Then read navigator.py,
which flies the modes of mode.py, and driver.py, which adds the pose between two ticks.

    single_driver.py  is the driver for a camera that another program owns
    constraint.py     lets its orbit slide along what the program's `constrain` forbids
    fitting.py        finds the view that frames some points
    transition.py     eases to a given pose
    distance.py       keeps the distance within its range, and dollies towards the pointer
    input_state.py    gathers the keys, the mouse and the gamepad between two frames
    linked_array.py   lets `controller.target[0] = 5` move the target
    steering.py       passes turns on to a camera
    levelling.py      keeps the horizon level
    zoom.py           changes the field of view
    aim.py            slows the turns in a narrow view, or close above a planet
    collision.py      keeps the ship out of suns and planets
"""
