"""How much the window gives up for speed while the view moves."""

from spacesim.flight.simulation import Simulation, View
from spacesim.render.renderer import Quality, Renderer

LADDER = (Quality(2, 1), Quality(1, 1), *(Quality(1, n) for n in (2, 3, 4, 5, 6, 8)))
SOFTWARE = ("llvmpipe", "softpipe", "swrast", "software", "gdi generic", "basic render")
AT_REST = 0.7  # seconds of a still view before it is sharpened
PATIENCE = 3  # frames in a row that must agree before the quality changes


class Governor:
    def __init__(self, renderer: Renderer) -> None:
        self._renderer = renderer
        self.software = any(name in renderer.name.lower() for name in SOFTWARE)
        # The best rung, and the frame times beyond which to climb down and up again.
        self._best, self._slow, self._quick = (
            (2, 0.046, 0.022) if self.software else (0, 0.03, 0.007)
        )
        self._rung = 4 if self.software else 0
        self._votes = 0
        self._shown: object = None
        self._still_since = 0.0
        self.resting = False

    def choose(self, sim: Simulation, view: View, now: float) -> Quality:
        matrices = [None if matrix is None else matrix.tobytes() for _, matrix in view.panes]
        shown = view.position, matrices, sim.fractal is not None and sim.bodies[sim.fractal]
        if shown != self._shown:
            self._shown, self._still_since = shown, now
        self.resting = now - self._still_since > AT_REST
        quality = LADDER[self._rung]
        # A fractal sharpens by itself, and has no straight edges that would be worth the cost.
        sharpen = self.resting and not self._renderer.drew_fractals
        return quality._replace(samples=2) if sharpen else quality

    def took(self, seconds: float) -> None:
        """Learn from the time of a frame."""
        if self.resting or (self.software and not self._renderer.drew_fractals):
            return
        vote = (seconds > self._slow) - (seconds < self._quick)
        self._votes = self._votes + vote if vote * self._votes > 0 else vote
        if abs(self._votes) >= PATIENCE:
            self._rung = max(self._best, min(len(LADDER) - 1, self._rung + vote))
            self._votes = 0
