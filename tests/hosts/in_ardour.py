"""Exports a mono track with the VST3 on it from Ardour 7, as Debian packages it, with no display."""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from xml.etree import ElementTree

import soundfile
from take import Audio, Take, record

LIBRARIES = Path("/usr/lib/ardour7")
CONFIG = Path(".config/ardour7")
ATTEMPTS = 6
# Its ports' resampler is 16 samples late. Now and then an export allows for that wrongly, with no plugin too.
OPTIONS = {"port-resampler-quality": "0"}


def run(command: list[str | Path], home: Path, **variables: object) -> None:
    """Runs one of Ardour's programs with a home folder of its own, and shows its chatter on failure.

    On a busy machine, Ardour 7.3 now and then deadlocks with its own disk thread as an export starts,
    or aborts as it frees the export's channels. It does so with no plugin too, so a failure is
    reported and tried again.
    """
    environment = {"HOME": home, "PATH": os.environ["PATH"], "LD_LIBRARY_PATH": LIBRARIES, **variables}
    texts = {name: str(value) for name, value in environment.items()}
    for _ in range(ATTEMPTS):
        try:
            subprocess.check_output(command, env=texts, stderr=subprocess.STDOUT, timeout=60)
            return
        except (subprocess.CalledProcessError, subprocess.TimeoutExpired) as failure:
            print((failure.output or b"").decode(errors="replace"), failure, file=sys.stderr)
    sys.exit(f"{command[0]} failed {ATTEMPTS} times")


def configuration(options: dict[str, str]) -> ElementTree.Element:
    """The contents of Ardour's `config` file."""
    root = ElementTree.Element("Ardour")
    settings = ElementTree.SubElement(root, "Config")
    settings.extend(ElementTree.Element("Option", name=name, value=value) for name, value in options.items())
    return root


def install(bundle: Path, home: Path) -> None:
    copy = Path(shutil.copytree(bundle, home / ".vst3" / bundle.name))
    # Ardour trusts a scan only if it is newer than the library by a whole second.
    for library in copy.rglob("*.so"):
        os.utime(library, (0, 0))
    run([LIBRARIES / "ardour-vst3-scanner", "-f", copy], home)


def add_region(session_file: Path, sound: Path, frames: int, start: int) -> None:
    """Puts the sound on the track and sets the range to export. Ardour 7's Lua can do neither."""
    tree = ElementTree.parse(session_file)

    def add(parent: str, tag: str, **attributes: object) -> None:
        texts = {name.replace("_", "-"): str(value) for name, value in attributes.items()}
        ElementTree.SubElement(tree.findall(parent)[0], tag, texts)

    add("Sources", "Source", id=90001, name=sound.name, origin=sound, type="audio", flags="", channel=0)
    region = {"name": "speech", "type": "audio", "channels": 1, "start": 0, "position": 0, "length": frames}
    no_fades = {"fade_in_active": 0, "fade_out_active": 0}
    add("Playlists/Playlist", "Region", id=90002, source_0=90001, master_source_0=90001, **region, **no_fades)
    add("Locations", "Location", id=90003, name="session", start=start, end=frames, flags="IsSessionRange", locked=0)
    tree.write(session_file, encoding="UTF-8", xml_declaration=True)


def render(take: Take) -> Audio:
    if not LIBRARIES.is_dir():
        sys.exit("Ardour 7 is not installed. Install it, or pass --without-ardour.")
    frames = take.audio.shape[1]
    with tempfile.TemporaryDirectory() as folder:
        home = Path(folder)
        session, sound, export = home / "take", home / "speech.wav", home / "export.wav"
        soundfile.write(sound, take.audio[0], take.rate, subtype="FLOAT")
        (home / CONFIG).mkdir(parents=True)
        ElementTree.ElementTree(configuration(OPTIONS)).write(home / CONFIG / "config")
        install(take.bundle, home)
        script = Path(__file__).with_name("ardour.lua")
        run(
            ["ardour7-lua", script],
            home,
            SESSION=session,
            RATE=take.rate,
            FRAMES=frames,
            SWEEP=" ".join(map(str, take.sweep or [])),
            VALUES="".join(f"{name}={value};" for name, value in take.values.items()),
        )
        add_region(session / "take.ardour", sound, frames, take.start)
        run(["ardour7-export", "--bitdepth", "float", "--output", export, session, "take"], home)
        output: Audio = soundfile.read(export, dtype="float32")[0].T
        return output


if __name__ == "__main__":
    record(render)
