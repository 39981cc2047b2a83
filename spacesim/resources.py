"""Where the shaders, scenes, flights and default keys are."""

from pathlib import Path


def asset(*parts: str) -> Path:
    """A file under assets/, which is inside the package in a wheel and beside it in a checkout."""
    package = Path(__file__).parent
    installed = package / "assets"
    return (installed if installed.is_dir() else package.parent / "assets").joinpath(*parts)
