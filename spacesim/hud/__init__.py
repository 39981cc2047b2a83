"""The head-up display: it reads a simulation, and draws its instruments over a frame.

Read layout.py first: it says which instruments are shown, and where. overlay.py holds what the
window adds to the simulation's state, and units.py formats lengths and speeds.

    panels/   the instruments
    drawing/  the canvas and the font that they draw with
"""
