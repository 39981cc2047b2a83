"""The head-up display: it reads a simulation, and draws its instruments over a frame."""
