"""Ardour 7's own window with a mix in it, on a screen of 1920 by 1200 with openbox.

It uses the dummy audio backend, and its home folder has every address on the network switched off.
"""

import base64
import json
import os
import signal
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import hand
import in_ardour
import numpy as np
import soundfile
from take import Audio

RATE = 48_000
TONE_HZ = 500
LENGTH_S = 30

OPTIONS = {
    "pingback-url": "",
    "updates-url": "",
    "resource-index-url": "",
    "try-autostart-engine": "1",
    "hide-dummy-backend": "0",
    "discover-plugins-on-start": "0",
    "periodic-safety-backups": "0",
}
DEVICE = {"backend": "None (Dummy)", "driver": "Normal Speed", "device": "Silence", "active": "1", "lru": "1"}
DEVICE |= {"sample-rate": str(RATE), "buffer-size": "1024", "midi-option": "1 in, 1 out, Silence"}
DEVICE |= dict.fromkeys(["input-device", "output-device", "lm-input", "lm-output"], "")
DEVICE |= dict.fromkeys(["n-periods", "input-latency", "output-latency", "use-buffered-io"], "0")

# Places on the screen.
MIXER_BUTTON = (1898, 92)
STOP_BUTTON = (172, 62)
PLUGIN_BOXES = {f"T{track}": (470 + round(110.3 * track), 235) for track in range(10)}
PLUGIN_BOXES |= {"T10": (1570, 227), "Master": (1866, 208)}


def configure(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for marker in [".a7", ".nevernag", ".no_memory_warning"]:
        (folder / marker).touch()
    parent = root = in_ardour.configuration(in_ardour.OPTIONS | OPTIONS)
    for tag in ["Extra", "AudioMIDISetup", "EngineStates"]:
        parent = ElementTree.SubElement(parent, tag)
    ElementTree.SubElement(ElementTree.SubElement(parent, "State", DEVICE), "MIDIDevices")
    ElementTree.ElementTree(root).write(folder / "config")
    layout = '<instant><Main x="0" y="0" w="1920" h="1181" current-tab="mixer"/><no-memory-warning/></instant>'
    (folder / "instant.xml").write_text(layout)


class Mix:
    """The session on disk. Its first track plays a steady tone."""

    def __init__(self, bundle: Path, home: Path, whole_mix: bool = False) -> None:
        self.home, self.file = home, home / "mix" / "mix.ardour"
        configure(home / in_ardour.CONFIG)
        in_ardour.install(bundle, home)
        script = Path(__file__).with_name("ardour_mix.lua")
        in_ardour.run(["ardour7-lua", script], home, SESSION=self.file.parent, WHOLE_MIX=whole_mix)
        tone = 0.25 * np.sin(2 * np.pi * TONE_HZ * np.arange(LENGTH_S * RATE) / RATE)
        soundfile.write(home / "tone.wav", tone, RATE, subtype="FLOAT")
        in_ardour.add_region(self.file, home / "tone.wav", len(tone), start=0)
        # Or Ardour asks about the changed device.
        tree = ElementTree.parse(self.file)
        tree.findall("EngineHints")[0].attrib.update({"input-device": "Silence", "output-device": "Silence"})
        tree.write(self.file, encoding="UTF-8", xml_declaration=True)

    def plugin(self, track: str) -> ElementTree.Element:
        return ElementTree.parse(self.file).findall(f"Routes/Route[@name='{track}']/Processor[@name='Pinna']")[0]

    def state(self, track: str) -> Any:
        """Pinna's JSON, out of the VST3 preset that Ardour wraps it in."""
        preset = base64.b64decode(self.plugin(track).findall("vst3/chunk")[0].text or "")
        return json.JSONDecoder().raw_decode(preset[preset.index(b'{"version"') :].decode(errors="replace"))[0]

    def lane(self, track: str, index: int) -> list[float]:
        """The values that are recorded for a parameter."""
        events = self.plugin(track).findtext(f"Automation/AutomationList[@automation-id='parameter-{index}']/events")
        return [float(line.split()[1]) for line in (events or "").strip().splitlines()]

    def export(self) -> Audio:
        file = self.home / "export.wav"
        in_ardour.run(["ardour7-export", "--bitdepth", "float", "--output", file, self.file.parent, "mix"], self.home)
        sound: Audio = soundfile.read(file, dtype="float32")[0].T
        return sound


class Ardour:
    """The running program, with its mixer showing."""

    def __init__(self, mix: Mix, process: subprocess.Popen[bytes]) -> None:
        self.mix, self.process = mix, process
        self.window = self.wait_for_window("mix - .*Ardour$")
        hand.run("wmctrl", "-i", "-r", self.window, "-b", "add,maximized_vert,maximized_horz")

        def shows_mixer() -> bool:
            hand.click(None, MIXER_BUTTON)
            red, green, _ = hand.colour_at(PLUGIN_BOXES["T9"])
            return self.alive() and red > green + 30

        hand.wait_for("the mixer", shows_mixer)

    def alive(self) -> bool:
        if self.process.poll() is not None:
            raise hand.CheckFailed(f"Ardour ended with status {self.process.returncode}")
        return True

    def wait_for_window(self, title: str) -> str:
        return hand.wait_for(f"the window {title}", lambda: hand.find_window(title) if self.alive() else "")

    def is_changed(self) -> bool:
        return self.alive() and hand.run("xdotool", "getwindowname", self.window).startswith("*")

    def is_rolling(self) -> bool:
        red, green, _ = hand.colour_at(STOP_BUTTON)
        return self.alive() and green < red + 30

    def roll(self, rolling: bool) -> None:
        """Presses Space wherever the keyboard is."""
        hand.press("space")
        hand.wait_for("the transport to follow Space", lambda: self.is_rolling() == rolling, patience_s=30)

    def save(self) -> None:
        """Presses Ctrl+S wherever the keyboard is."""
        before = self.mix.file.stat().st_mtime_ns
        hand.press("ctrl+s")
        hand.wait_for("the session to be saved", lambda: self.alive() and self.mix.file.stat().st_mtime_ns != before)

    def open_editor(self, track: str) -> "Editor":
        # Ctrl and the right button, because a busy machine can pull a double click apart.
        hand.run("xdotool", "mousemove", *PLUGIN_BOXES[track], "keydown", "ctrl", "click", 3, "keyup", "ctrl")
        return Editor(self.wait_for_window(f"^{track}: Pinna"))


class Editor:
    """Pinna's window, and Ardour's frame around it."""

    def __init__(self, frame: str) -> None:
        self.frame = frame

        def painted() -> str:
            tree = hand.run("xwininfo", "-int", "-tree", "-id", frame).splitlines()
            window = next((line.split()[0] for line in tree if '"Pinna"' in line), "")
            return window if hand.is_painted(window) else ""

        self.window = hand.wait_for("the editor to paint", painted, patience_s=60)
        # Out of the way of the transport and the plugins' boxes.
        hand.run("xdotool", "windowmove", frame, 20, 330)

    def click(self, place: str) -> None:
        hand.click(self.window, hand.PLACES[place])

    def open_menu(self, place: str, item: str) -> None:
        """Returns once the menu has covered the place of one of its items."""
        before = hand.picture_around(self.window, hand.PLACES[item])
        self.click(place)
        hand.wait_for("the menu", lambda: hand.picture_around(self.window, hand.PLACES[item]) != before)

    def close(self) -> None:
        hand.run("wmctrl", "-i", "-c", self.frame)
        hand.wait_for("the editor to close", lambda: "IsViewable" not in hand.run("xwininfo", "-id", self.frame))


@contextmanager
def running(mix: Mix) -> Iterator[Ardour]:
    command = ["ardour", "--no-announcements", "--no-splash", str(mix.file)]
    environment = os.environ | dict.fromkeys(["HOME", "XDG_RUNTIME_DIR"], str(mix.home))
    with (mix.home / "ardour.log").open("a") as log:
        # In a session of its own, Linux would give it a fair share however nice it is.
        process = subprocess.Popen(command, env=environment, stdout=log, stderr=log, process_group=0)
    try:
        yield Ardour(mix, process)
    finally:
        if process.poll() is None:
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()


# It returns what it has found.
Check = Callable[[Ardour], str]


def work_through(sittings: list[list[Check]], bundle: Path, whole_mix: bool = False) -> None:
    """Opens one session in Ardour again for each list of checks."""
    with tempfile.TemporaryDirectory() as home, subprocess.Popen(["openbox"], stdout=subprocess.DEVNULL) as manager:
        try:
            mix = Mix(bundle, Path(home), whole_mix)
            for checks in sittings:
                with running(mix) as ardour:
                    for check in checks:
                        print("ok     Ardour, window:", check(ardour), flush=True)
        except hand.CheckFailed as failure:
            print((Path(home) / "ardour.log").read_text(errors="replace")[-2000:], file=sys.stderr)
            sys.exit(f"FAILED Ardour, window: {failure}")
        finally:
            manager.terminate()
