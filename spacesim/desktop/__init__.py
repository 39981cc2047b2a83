"""Windows, OpenGL contexts and signals: all that differs between the operating systems.

Read system.py first. x11.py, windows.py and macos.py amend it, and systems.py picks one of them.
window.py and display.py open our window, context.py draws without one, opengl.py loads the
libraries, and signals.py has the ways in which a program is asked to end.
"""
