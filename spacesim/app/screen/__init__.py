"""What the window draws, and when."""
