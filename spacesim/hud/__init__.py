"""The head-up display: it reads a simulation, and draws its instruments over a frame.

Read layout.py first: it says which instruments are shown, and where. They draw on canvas.py, with
the glyphs of font.py, and overlay.py is what the window adds. Each other file is one instrument.
"""
