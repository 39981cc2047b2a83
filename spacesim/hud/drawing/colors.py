"""The HUD's colours, each as red, green, blue and opacity."""

Color = tuple[float, float, float, float]

TEXT_COLOR: Color = (0.92, 0.95, 1.0, 1.0)
DIM: Color = (0.66, 0.74, 0.85, 1.0)
FAINT: Color = (0.6, 0.68, 0.79, 0.28)
PANEL: Color = (0.015, 0.025, 0.05, 0.88)
BACKDROP: Color = (0.015, 0.025, 0.05, 0.8)
SHADOW: Color = (0.0, 0.0, 0.0, 0.6)
GOLD: Color = (1.0, 0.82, 0.38, 1.0)
GREEN: Color = (0.42, 1.0, 0.68, 1.0)
RED: Color = (1.0, 0.42, 0.4, 1.0)
CAMERA_COLORS: dict[str, Color] = {
    "quaternion": (0.38, 0.85, 1.0, 1.0),
    "matrix": (1.0, 0.62, 0.28, 1.0),
    "euler": (0.8, 0.62, 1.0, 1.0),
}
# Of a camera's rows: right, up and back, which are the axes of pitch, yaw and roll.
ROW_COLORS: tuple[Color, ...] = (
    (1.0, 0.42, 0.42, 1.0),
    (0.42, 0.95, 0.5, 1.0),
    (0.42, 0.68, 1.0, 1.0),
)


def faded(color: Color, alpha: float) -> Color:
    return (*color[:3], color[3] * alpha)
