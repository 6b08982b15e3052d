"""A user's hand and eye, on the X display that the process is given."""

import json
import subprocess
import time
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TypeVar

T = TypeVar("T")
Point = tuple[int, int]

# Where things are in an editor of the default size.
PLACES: dict[str, Point] = {
    name: (x, y) for name, (x, y) in json.loads(Path(__file__).with_name("places.json").read_text()).items()
}


class CheckFailed(Exception):
    """What the user would have seen is not what they should have."""


def run(*words: object) -> str:
    return subprocess.run([str(word) for word in words], capture_output=True, text=True, check=False).stdout.strip()


def wait_for(what: str, find: Callable[[], T | None], patience_s: float = 120) -> T:
    """The limit is there to end a failure, not to time a success."""
    end = time.monotonic() + patience_s
    while time.monotonic() < end:
        if found := find():
            return found
        time.sleep(0.1)
    raise CheckFailed(f"waited in vain for {what}")


def find_window(title: str) -> str:
    """The number of a window that can be seen, by a regular expression, or else nothing."""
    return run("xdotool", "search", "--onlyvisible", "--limit", 1, "--name", title)


def size_of(window: str) -> Point:
    width, height = run("xdotool", "getwindowgeometry", window).split()[-1].split("x")
    return int(width), int(height)


def is_painted(window: str) -> bool:
    colours = window and run("import", "-silent", "-window", window, "-format", "%k", "info:")
    return bool(colours) and int(colours) > 100


def colour_at(at: Point) -> tuple[int, int, int]:
    """Red, green and blue at a pixel of the screen."""
    pixel = f"1x1+{at[0]}+{at[1]}"
    code = run("import", "-silent", "-window", "root", "-crop", pixel, "-depth", 8, "-format", "%[hex:p]", "info:")
    return int(code[0:2], 16), int(code[2:4], 16), int(code[4:6], 16)


def picture_around(window: str, at: Point) -> str:
    """A signature of the pixels near a place."""
    area = f"200x20+{at[0] - 100}+{at[1] - 10}"
    return run("import", "-silent", "-window", window, "-crop", area, "-format", "%#", "info:")


def click(window: str | None, at: Point) -> None:
    """With no window, the place is on the screen."""
    origin = ["--window", window] if window else []
    run("xdotool", "mousemove", *origin, *at, "sleep", 0.1, "click", 1)


def drag(window: str, path: Iterable[Point], step_s: float) -> None:
    first, *rest = [["mousemove", "--window", window, *point, "sleep", step_s] for point in path]
    moves = [word for move in rest for word in move]
    run("xdotool", *first, "mousedown", 1, "sleep", 0.3, *moves, "sleep", 0.3, "mouseup", 1)


def press(*keys: str) -> None:
    run("xdotool", "key", *keys)


def expect(holds: bool, complaint: str) -> None:
    if not holds:
        raise CheckFailed(complaint)
