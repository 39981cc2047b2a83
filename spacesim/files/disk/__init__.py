"""The one way in and the one way out. Read reading.py first, and then writing.py.

locks.py marks a file as in use, and progress.py shows that a long read goes on.
"""
