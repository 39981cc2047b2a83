"""The limits on input. A test compares each with its row in docs/limits.md."""

MB = 2**20

# Files
FLIGHT_BYTES = 32 * MB
SCENE_BYTES = 1 * MB  # and of a key file
PATH_BYTES = 256 * MB
LINE = 10_000  # characters in a line of a path
NESTING = 16
SECONDS = 24 * 3600
COORDINATE = 1e15
LEAST_SIZE = 1e-6  # of a body, and the least speed
SIZE = 1e12
TURN_DEGREES = 1e6
SHOT_NAME_BYTES = 200
CACHE_BYTES = 300 * MB

# Scenes
BODIES = 1000
PLANETS = 32
ROCKS = 200_000
ITERATIONS = 64
KEY_GAP = 0.001  # seconds between two keys of a ship
LABEL_CHARACTERS = 32
LABELS = 100  # in a view, before overlapping ones are left out
FEW_LABELS = 12  # the same in the window, and from edition 2 on

# The real sky
FIRST_YEAR = 1700
LAST_YEAR = 2200
TIME_RATE = 1e9  # seconds of the date in one second

# Models
MODEL_BYTES = 2048 * MB  # and of each file that it names
TRIANGLES = 30_000_000
POINTS = 50_000_000
NODES = 1_000_000
INSTANCES = 5_000_000  # of primitives
TEXTURE_SIDE = 16_384
TEXTURE_PIXELS = 16_384 * 8192
MODEL_PIXELS = 1_000_000_000  # in all its textures

# Outputs
IMAGE_SIDE = 8192
LEAST_FPS = 0.01
FPS = 1000
GIF_FPS = 50
GIF_STILL_SECONDS = 655
ANIMATION_PIXELS = 1_000_000_000  # GIF and WebP are encoded from frames held in memory
POSES = 20_000_000

# Flying, and the drift experiment
SPEED_RANGE = 4096
LEAST_FOV = 1  # degrees
FOV = 170
GLIDE_SECONDS = 3600
PAN = 1000  # heights of the view, in one step
DOLLY = 1e12  # the factor of one step, and its inverse
STEPS = 1_000_000_000
STEP_DEGREES = 360
