"""The command line that every host's script takes from `cargo xtask hosts`, which checks the result."""

import argparse
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import numpy.typing as npt
import soundfile

Audio = npt.NDArray[np.float32]


@dataclass
class Take:
    """One pass of a sound through the plugin. Values are on the host's scale, from 0 to 1."""

    bundle: Path
    audio: Audio
    """Two equal channels, one a row."""
    rate: int
    values: dict[str, float]
    """By the names that hosts show."""
    sweep: tuple[float, float] | None
    """The azimuth at the start and at the end of the sound."""
    start: int
    """The frame of the song at which the export begins. Only Ardour's script takes another than 0."""


def record(render: Callable[[Take], Audio]) -> None:
    """Writes what `render`, which must take out the reported latency, makes of the take."""
    parser = argparse.ArgumentParser()
    parser.add_argument("bundle", type=Path)
    parser.add_argument("input", type=Path)
    parser.add_argument("output", type=Path)
    parser.add_argument("--set", nargs=2, action="append", default=[], metavar=("NAME", "VALUE"))
    parser.add_argument("--sweep", nargs=2, type=float, metavar=("FROM", "TO"))
    parser.add_argument("--start", type=int, default=0, metavar="FRAME")
    arguments = parser.parse_args()

    frames, rate = soundfile.read(arguments.input, dtype="float32")
    values = {name: float(value) for name, value in arguments.set}
    take = Take(arguments.bundle.resolve(), np.stack([frames, frames]), rate, values, arguments.sweep, arguments.start)
    soundfile.write(arguments.output, render(take).T, rate, subtype="FLOAT")
