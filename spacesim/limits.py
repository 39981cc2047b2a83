"""How much input is too much. docs/files.md lists the same numbers."""

FLIGHT_BYTES = 32 * 2**20
SCENE_BYTES = 2**20  # and of a key file
PATH_BYTES = 256 * 2**20
LINE = 10_000  # characters in a line of a path
NESTING = 16
SECONDS = 24 * 3600
IMAGE_SIDE = 8192
BODIES = 1000
PLANETS = 32
ROCKS = 200_000
ITERATIONS = 64
COORDINATE = 1e15
STEPS = 1_000_000_000  # of the drift experiment
FPS = 1000
POSES = 20_000_000
ANIMATION_PIXELS = 1_000_000_000  # GIF and WebP are encoded from frames held in memory
