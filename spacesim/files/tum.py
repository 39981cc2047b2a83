"""The conversion from TUM's quaternions, under the name that the manual gives it."""

from spacesim.files.paths.tum import camera_to_tum, tum_to_camera

__all__ = ["camera_to_tum", "tum_to_camera"]
