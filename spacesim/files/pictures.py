"""Writes pictures and videos."""

import logging
import shutil
import subprocess
from collections.abc import Iterable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from itertools import groupby, pairwise
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO

from PIL import Image
from PIL.PngImagePlugin import PngInfo

from spacesim import limits
from spacesim.errors import UserError, missing_extra
from spacesim.files.disk.writing import atomic_write
from spacesim.types import Size

log = logging.getLogger(__name__)
VIDEO_ENDINGS = (".mp4", ".gif", ".webp")
DRAWN_BY = ("Renderer", "FreeType")
NOTES = (*DRAWN_BY, "Camera", "Drawn by", "Flight", "Test")
PNG_LEVEL = 4  # it takes half the time of Pillow's 6, and our pictures grow by 3%
# As true to the frames as x264's "medium" at 18, in half the time and a file an eighth larger.
GOOD_MP4 = ("-preset", "veryfast", "-crf", "17")
QUICK_MP4 = ("-preset", "ultrafast", "-crf", "18")


def write_png(path: Path, image: Image.Image) -> None:
    """Write a PNG, with the notes in `image.info` of what drew it and from where."""
    with atomic_write(path) as draft:
        save_png(draft, image)


def save_png(path: Path, image: Image.Image) -> None:
    """Write such a PNG straight into a file, which must be one that nothing would miss."""
    notes = PngInfo()
    for name in NOTES:
        if name in image.info:
            notes.add_text(name, str(image.info[name]).encode(errors="replace").decode())
    image.save(path, "PNG", pnginfo=notes, compress_level=PNG_LEVEL)


def _even(size: Size) -> Size:
    return size[0] + size[0] % 2, size[1] + size[1] % 2


def check_video(path: Path, size: Size, frames: int, fps: float) -> None:
    """Fail now if `write_video` could not do it."""
    ending = path.suffix.lower()
    if ending == ".mp4":
        _ffmpeg()
        if (even := _even(size)) != size:
            log.warning(
                f"{path}: players need even sides, so the picture is padded with black "
                f"from {size[0]}x{size[1]} to {even[0]}x{even[1]}"
            )
    elif ending == ".gif" and fps > limits.GIF_FPS:
        raise UserError(
            f"{path}: viewers slow a GIF of over {limits.GIF_FPS} frames a second; lower --fps"
        )
    elif size[0] * size[1] * frames > limits.ANIMATION_PIXELS:
        raise UserError(
            f"{path}: {frames:,} frames of {size[0]}x{size[1]} pass the limit of "
            f"{limits.ANIMATION_PIXELS:,} pixels; write .mp4, or lower --size or --fps"
        )


def write_video(
    path: Path, frames: Iterable[Image.Image], size: Size, fps: float, is_quick: bool = False
) -> None:
    """Write MP4, GIF or WebP, by the ending of the file's name. A quick MP4 is a larger file."""
    with atomic_write(path) as draft:
        if path.suffix.lower() == ".mp4":
            _write_mp4(draft, frames, size, fps, is_quick)
        elif path.suffix.lower() == ".gif":
            # Median cut would spend the palette on the dark sky, and lose small bright things.
            paletted = [frame.quantize(256, Image.Quantize.FASTOCTREE) for frame in frames]
            _check_stills(path, paletted, fps)
            _write_animation(draft, paletted, fps, 10)
        else:
            _write_animation(draft, list(frames), fps, 1, quality=80)


def _check_stills(path: Path, frames: list[Image.Image], fps: float) -> None:
    """Refuse a still too long for a GIF. Pillow joins equal frames, and a length has 16 bits."""
    if len(frames) / fps > limits.GIF_STILL_SECONDS:
        runs = groupby(frames, key=lambda frame: frame.convert("RGB").tobytes())
        longest = max(len(list(run)) for _, run in runs) / fps
        if longest > limits.GIF_STILL_SECONDS:
            raise UserError(
                f"{path}: the picture stands still for {longest:,.0f} s, and a GIF can hold "
                f"one for {limits.GIF_STILL_SECONDS} s; write .mp4 or .webp"
            )


def _write_animation(
    path: Path, frames: list[Image.Image], fps: float, grain: int, **options: int
) -> None:
    # The format counts in `grain` milliseconds. Rounding each frame's start, and not its length,
    # keeps the rate exact over the whole.
    starts = [round(n * 1000 / fps / grain) * grain for n in range(len(frames) + 1)]
    lengths = [end - start for start, end in pairwise(starts)]
    duration = lengths if len(frames) > 1 else lengths[0]
    frames[0].save(
        path, None, save_all=True, append_images=frames[1:], duration=duration, loop=0, **options
    )


def _ffmpeg() -> str:
    try:
        import imageio_ffmpeg

        program = str(imageio_ffmpeg.get_ffmpeg_exe())
    except (ImportError, RuntimeError):
        raise missing_extra("MP4", "video") from None
    if not shutil.which(program):
        raise UserError(f"{program}: cannot run it as ffmpeg; is IMAGEIO_FFMPEG_EXE right?")
    return program


def _write_mp4(
    path: Path, frames: Iterable[Image.Image], size: Size, fps: float, is_quick: bool
) -> None:
    # imageio-ffmpeg's own writer rounds the rate to two decimals and ignores ffmpeg's status.
    width, height = _even(size)  # as 4:2:0 needs
    filters = f"pad={width}:{height},scale=out_color_matrix=bt709"
    command = [
        *(_ffmpeg(), "-y", "-loglevel", "error", "-f", "rawvideo", "-pix_fmt", "rgb24"),
        *("-s", f"{size[0]}x{size[1]}", "-framerate", repr(fps), "-i", "-"),
        *("-vf", filters, "-colorspace", "bt709", "-c:v", "libx264"),
        *(QUICK_MP4 if is_quick else GOOD_MP4),
        *("-pix_fmt", "yuv420p", "-movflags", "+faststart"),
        f"file:{path}",
    ]
    # The sender's thread is joined last, since only ffmpeg's end can free it from a full pipe.
    with TemporaryFile() as complaints, ThreadPoolExecutor(1) as sender:
        encoder = subprocess.Popen(command, stdin=subprocess.PIPE, stderr=complaints)
        assert encoder.stdin
        try:
            _send_frames(frames, encoder.stdin, sender)
        except BaseException:
            encoder.kill()
            raise
        finally:
            with suppress(OSError):
                encoder.stdin.close()
            encoder.wait()  # Windows cannot delete the draft while ffmpeg has it open
        complaints.seek(0)
        complaint = complaints.read().decode(errors="replace").strip()
    if encoder.returncode:
        raise OSError(f"ffmpeg failed: {complaint or encoder.returncode}")


def _send_frames(
    frames: Iterable[Image.Image], pipe: IO[bytes], sender: ThreadPoolExecutor
) -> None:
    """Send each frame to ffmpeg while the next is drawn, until all are sent or ffmpeg stops."""

    def send(frame: Image.Image) -> bool:
        try:
            pipe.write(frame.tobytes())
        except OSError:  # ffmpeg has stopped, and says why. On Windows this is no EPIPE
            return False
        return True

    sending: Future[bool] | None = None
    for frame in frames:
        if sending and not sending.result():
            return
        sending = sender.submit(send, frame)
    if sending:
        sending.result()
