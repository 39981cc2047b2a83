"""The one way in and the one way out. Read reading.py first, and then writing.py.

locks.py marks a file as in use, stamps.py tells whether one has changed, and progress.py shows that
a long read goes on.
"""
