"""Movies from saved images."""

from __future__ import annotations

import os
import shutil
import subprocess

from visit import VisItException

__all__ = ["encode", "encoders", "extract"]

_FRAMES_PER_SECOND = 30
_ENDINGS = ["mpg", "wmv", "avi", "mov", "swf", "mp4", "divx"]
# ffmpeg knows the others by their endings.
_DIVX = ["-f", "avi", "-vtag", "DX50"]


def _run(arguments: list[str], result: str) -> int:
    ffmpeg = shutil.which("ffmpeg")
    if not ffmpeg:
        raise VisItException(f"Making {result} needs ffmpeg, which is not on the PATH.")
    return subprocess.call([ffmpeg, "-nostdin", "-y", "-v", "error", *arguments, os.path.abspath(result)])


def encoders() -> list[str]:
    """The usual endings of movies, or none without ffmpeg."""
    return list(_ENDINGS) if shutil.which("ffmpeg") else []


def encode(
    ipattern: str,
    ofile: str,
    fdup: int | None = None,
    etype: str | None = None,
    stereo: bool = False,
    input_frame_rate: float | None = None,
    output_frame_rate: float | None = None,
) -> int:
    """Joins images such as "frame%04d.png" with ffmpeg. Each one lasts for fdup frames; ofile's ending decides the type."""
    if stereo:
        raise VisItException("Farglass does not make stereo movies.")
    reading = ["-framerate", f"{input_frame_rate or _FRAMES_PER_SECOND}/{fdup or 1}", "-i", os.path.abspath(ipattern)]
    filters = f"fps={output_frame_rate or _FRAMES_PER_SECOND},pad=ceil(iw/2)*2:ceil(ih/2)*2"
    picture = ["-vf", filters, "-pix_fmt", "yuv420p", "-q:v", "2"]
    container = _DIVX if etype == "divx" or os.path.splitext(ofile)[1] == ".divx" else []
    return _run([*reading, *picture, *container], ofile)


def extract(ifile: str, opattern: str) -> int:
    """Writes a movie's frames as images such as "frame%04d.png", numbered from 1."""
    return _run(["-i", os.path.abspath(ifile), "-f", "image2"], opattern)
