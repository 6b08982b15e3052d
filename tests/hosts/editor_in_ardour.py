"""Works the VST3 in Ardour's own window, as a new user would, on the X display that it is given."""

import math
import os
import subprocess
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

import hand
import numpy as np
from ardour_window import RATE, TONE_HZ, Ardour, Check, work_through
from hand import expect
from take import Audio

AZIMUTH_LANE = 0
SPHERE = {"i32": 1}
# From the listener to a source at 1 m.
RADIUS = 96
CIRCLE_STEP_DEGREES = 3


def arc(degrees: int) -> list[hand.Point]:
    """From straight ahead round to the left."""
    x, y = hand.PLACES["listener"]
    angles = map(math.radians, range(0, degrees + 1, CIRCLE_STEP_DEGREES))
    return [(round(x - RADIUS * math.sin(angle)), round(y - RADIUS * math.cos(angle))) for angle in angles]


@contextmanager
def busy_machine() -> Iterator[None]:
    with ExitStack() as loops:
        for _ in range(os.cpu_count() or 1):
            loops.callback(loops.enter_context(subprocess.Popen(["sh", "-c", "while :; do :; done"])).kill)
        yield


def first_openings_paint(ardour: Ardour) -> str:
    os.setpriority(os.PRIO_PGRP, ardour.process.pid, 12)
    with busy_machine():
        for track in range(10):
            ardour.open_editor(f"T{track}").close()
    return "10 of 10 first openings paint, with Ardour niced on a busy machine"


def record(ardour: Ardour, track: str, degrees: int) -> list[float]:
    """Drags the source while the song plays, with Space and Ctrl+S pressed after a click in the editor."""
    editor = ardour.open_editor(track)
    editor.click("empty header")
    hand.press("Home")
    ardour.roll(True)
    hand.drag(editor.window, arc(degrees), step_s=0.05)
    ardour.roll(False)
    ardour.save()
    editor.close()
    return ardour.mix.lane(track, AZIMUTH_LANE)


def touch_on_an_instrument(ardour: Ardour) -> str:
    lane = record(ardour, "T10", 90)
    expect(abs(max(lane, default=0) - 90) < 5, f"a drag to 90° was recorded as {lane}")
    return "Space and Ctrl+S work after a click, and Touch records on an instrument track"


def itds_us(sound: Audio) -> Audio:
    """For each 10 ms of the tone. It is positive when the left ear leads."""
    frames = RATE // 100
    pieces = sound[:, : sound.shape[1] // frames * frames].reshape(2, -1, frames)
    left, right = pieces @ np.exp(-2j * np.pi * TONE_HZ * np.arange(frames) / RATE)
    itds: Audio = np.angle(left / right)[5:-5] / (2 * np.pi * TONE_HZ) * 1e6
    return itds


def recorded_circle(ardour: Ardour) -> str:
    lane = record(ardour, "T0", 360)
    expect(max(lane, default=0) > 160 and min(lane) < -160, f"the lane does not go round: {lane}")
    itds = itds_us(ardour.mix.export())
    left, right = int(np.argmax(itds)), int(np.argmin(itds))
    expect(left < right and itds[left] > 600 and itds[right] < -600, "it does not pass the left ear and then the right")
    # From ear to ear behind the head, the ITD of a true circle only falls. A whip takes it back up.
    behind = itds[left:right]
    whip = float(np.max(behind - np.minimum.accumulate(behind)))
    expect(whip < 100, f"behind the head the ITD goes back by {whip:.0f} µs")
    return (
        f"a recorded circle is exported from {itds[left]:+.0f} to {itds[right]:+.0f} µs, and goes back by {whip:.0f} µs"
    )


def setting_and_size_are_saved(ardour: Ardour) -> str:
    editor = ardour.open_editor("T2")
    editor.click("empty header")
    ardour.save()
    hand.wait_for("the session to count as saved", lambda: not ardour.is_changed())
    editor.click("sphere head")
    hand.wait_for("the session to count as changed", ardour.is_changed)
    x, y = hand.PLACES["corner"]
    hand.drag(editor.window, [(x - 12 * step, y - 6 * step) for step in range(11)], step_s=0.1)
    hand.wait_for("the editor to shrink", lambda: hand.size_of(editor.window) == (1000, 640))
    hand.wait_for("Ardour's frame to shrink", lambda: hand.size_of(editor.frame)[0] == 1000)
    # An editor that is open when the session is saved would open with it.
    editor.close()
    ardour.save()
    expect(ardour.mix.state("T2")["params"]["head"] == SPHERE, "the setting was not saved")
    return "a † setting and a smaller window mark the session as changed, and are saved"


def setting_and_size_come_back(ardour: Ardour) -> str:
    editor = ardour.open_editor("T2")
    expect(hand.size_of(editor.window) == (1000, 640), f"it opened at {hand.size_of(editor.window)}")
    editor.close()
    ardour.save()
    expect(ardour.mix.state("T2")["params"]["head"] == SPHERE, "the setting was lost")
    return "both come back with the session"


SITTINGS: list[list[Check]] = [
    [touch_on_an_instrument, recorded_circle, setting_and_size_are_saved],
    [setting_and_size_come_back],
    [first_openings_paint],
]


if __name__ == "__main__":
    work_through(SITTINGS, Path(sys.argv[1]))
