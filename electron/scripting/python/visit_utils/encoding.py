"""Movies from saved images."""

from __future__ import annotations

import os
import shutil
import subprocess

from visit import VisItException

_FRAMES_PER_SECOND = 30


def encode(
    ipattern: str,
    ofile: str,
    fdup: int | None = None,
    etype: str | None = None,
    *,
    input_frame_rate: float = _FRAMES_PER_SECOND,
    output_frame_rate: float = _FRAMES_PER_SECOND,
) -> int:
    """Joins images such as "frame%04d.png" with ffmpeg. Each one lasts for fdup frames; ofile's ending decides the type."""
    ffmpeg = shutil.which("ffmpeg")
    if not ffmpeg:
        raise VisItException(f"Making {ofile} needs ffmpeg, which is not on the PATH.")
    reading = ["-framerate", f"{input_frame_rate}/{fdup or 1}", "-i", os.path.abspath(ipattern)]
    writing = [
        "-r",
        str(output_frame_rate),
        "-vf",
        "pad=ceil(iw/2)*2:ceil(ih/2)*2",
        "-pix_fmt",
        "yuv420p",
        "-q:v",
        "2",
    ]
    return subprocess.call([ffmpeg, "-nostdin", "-y", "-v", "error", *reading, *writing, os.path.abspath(ofile)])
