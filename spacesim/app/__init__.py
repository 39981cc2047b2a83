"""Our own window's frame loop, and what a flight in it leaves behind."""
