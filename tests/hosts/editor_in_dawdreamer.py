"""Works the VST3's editor in DawDreamer, on the X display that it is given.

DawDreamer blocks while an editor is open, so a second process of this script is the user's hand.
"""

import ctypes
import subprocess
import sys
from typing import Any

import hand
import numpy as np

OPENINGS = 20
RATE = 48_000

# As its window closes, DawDreamer asks about the frame that has just gone, and by default Xlib then exits.
IGNORE_X_ERROR = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_void_p, ctypes.c_void_p)(lambda display, error: 0)


def painted_editor() -> str:
    window = hand.find_window("^Pinna$")
    return window if hand.is_painted(window) else ""


def act_as_user(drag: bool) -> None:
    """Waits for the editor, drags its source to the left if asked to, and closes it."""
    try:
        window = hand.wait_for("the editor", painted_editor)
        if drag:
            x, y = hand.PLACES["top view"]
            hand.drag(window, [(x - 15 * step, y + 10 * step) for step in range(9)], step_s=0.2)
    finally:
        hand.press("alt+F4")


def open_editor(plugin: Any, action: str) -> None:
    with subprocess.Popen([sys.executable, __file__, action]) as user:
        plugin.open_editor()
    if user.returncode != 0:
        sys.exit("FAILED DawDreamer, editor: it did not open")


def balance_db(engine: Any) -> float:
    engine.render(0.5)
    left, right = np.sum(engine.get_audio() ** 2, axis=1)
    return float(10 * np.log10(left / right))


def host(bundle: str) -> None:
    import dawdreamer

    ctypes.CDLL("libX11.so.6").XSetErrorHandler(IGNORE_X_ERROR)
    engine = dawdreamer.RenderEngine(RATE, 512)
    plugin = engine.make_plugin_processor("pinna", bundle)
    noise = np.tile(np.random.default_rng(1).uniform(-0.25, 0.25, RATE), (2, 1))
    engine.load_graph([(engine.make_playback_processor("input", noise), []), (plugin, ["input"])])

    before = balance_db(engine)
    for _ in range(OPENINGS - 1):
        open_editor(plugin, "--look")
    open_editor(plugin, "--drag")
    after, azimuth = balance_db(engine), plugin.get_parameter_text(0)

    good = abs(before) < 2 and after > 6 and azimuth.endswith("L")
    report = f"opened {OPENINGS} times; a drag to {azimuth} took left over right from {before:+.1f} to {after:+.1f} dB"
    print("ok    " if good else "FAILED", "DawDreamer, editor:", report)
    if not good:
        sys.exit(1)


if __name__ == "__main__":
    if sys.argv[1] in ("--look", "--drag"):
        act_as_user(drag=sys.argv[1] == "--drag")
    else:
        with subprocess.Popen(["openbox"], stdout=subprocess.DEVNULL) as window_manager:
            try:
                host(sys.argv[1])
            finally:
                window_manager.terminate()
