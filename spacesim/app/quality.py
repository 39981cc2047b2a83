"""How much the window gives up for speed while the view moves."""

from spacesim.render.renderer import Quality, Renderer
from spacesim.world.frame import Frame, Pane

LADDER = (Quality(2, 1), Quality(1, 1), *(Quality(1, n) for n in (2, 3, 4, 5, 6, 8)))
SOFTWARE = ("llvmpipe", "softpipe", "swrast", "software", "gdi generic", "basic render")
AT_REST = 0.7  # seconds of a still view before it is sharpened
SLOWEST_SHARPENED = 0.04  # seconds; sharpening triples a frame, and the next key must wait for it


def _pose(pane: Pane) -> object:
    """Equal for two panes that are seen alike, with the ship in the same place."""
    ship = pane.ship and (pane.ship.position, pane.ship.axes.tobytes())
    return pane.position, None if pane.matrix is None else pane.matrix.tobytes(), ship


class AdaptiveQuality:
    def __init__(self, renderer: Renderer) -> None:
        self._renderer = renderer
        self.software = any(name in renderer.name.lower() for name in SOFTWARE)
        # The best rung to use while moving, and the seconds that a frame may take.
        self._best, self._budget = (2, 1 / 23) if self.software else (0, 1 / 25)
        self._rung = 4 if self.software else 0
        self._times: list[float] = []
        self._patience, self._climbed = 30, False  # quick frames before a better rung is tried
        self._shown: object = None
        self._still_since = 0.0
        self._plain_seconds = 0.0  # of a frame that is not sharpened, smoothed
        self._moving = self.sharpened = False

    def choose(self, frame: Frame, now: float) -> Quality:
        shown = [_pose(pane) for pane in frame.panes], frame.fractals
        self._moving = shown != self._shown
        if self._moving:
            self._shown, self._still_since = shown, now
        # A fractal needs a while to sharpen by itself, and goes first.
        resting = now - self._still_since > AT_REST * (4 if self._renderer.drew_fractals else 1)
        quality = LADDER[self._rung]
        self.sharpened = resting and self._plain_seconds < SLOWEST_SHARPENED
        return quality._replace(samples=2) if self.sharpened else quality

    def took(self, seconds: float) -> None:
        """Learn from the time of a frame."""
        if not self.sharpened:
            self._plain_seconds += (min(seconds, 0.1) - self._plain_seconds) / 5
        if not self._moving or (self.software and not self._renderer.drew_fractals):
            return
        self._times.append(seconds)
        if len(self._times) < 5:
            return
        recent = sorted(self._times[-5:])[2]
        slow = recent > self._budget
        # Under vertical sync a GPU's frames all take as long, so only trying tells what it can do.
        quick = recent < self._budget * (0.74 if self.software else 0.45)
        if slow or (quick and len(self._times) >= self._patience):
            if slow and self._climbed:  # that was too hopeful: wait longer next time
                self._patience = min(2 * self._patience, 2000)
            self._rung = max(self._best, min(len(LADDER) - 1, self._rung + (1 if slow else -1)))
            self._climbed = not slow
            self._times.clear()
        del self._times[: -self._patience]
