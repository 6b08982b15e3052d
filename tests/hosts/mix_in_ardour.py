"""Works a whole mix and its monitor from single editors in Ardour's own window."""

import json
import os
import shutil
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import hand
import numpy as np
from ardour_window import Ardour, Check, Mix, work_through
from editor_in_ardour import AZIMUTH_LANE, arc
from hand import expect

SOURCES = [f"T{track}" for track in range(11)]
# It has a headphone EQ, and lends the KEMAR as the listener's ears.
SET_UP = Path(__file__).parent.parent / "fixtures" / "listening-1.json"


def field(mix: Mix, track: str, name: str) -> Any:
    return json.loads(mix.state(track)["fields"][name])


def all_have(mix: Mix, head: str) -> bool:
    return all(field(mix, track, "hrtf") == {"built_in": head} for track in SOURCES)


def is_listening(mix: Mix) -> bool:
    is_monitor = mix.state("Master")["params"]["role"] == {"i32": 1}
    return bool(is_monitor and field(mix, "Master", "headphones") and field(mix, "Master", "monitor")["my_ears"])


def save_until(ardour: Ardour, what: str, holds: Callable[[Mix], bool]) -> None:
    def saved() -> bool:
        ardour.save()
        return holds(ardour.mix)

    hand.wait_for(what, saved, patience_s=60)


def monitor_takes_the_set_up(ardour: Ardour) -> str:
    shutil.copy(SET_UP, Path(os.environ["PINNA_DATA_DIR"]) / "listening.json")
    editor = ardour.open_editor("Master")
    editor.click("monitor role")
    save_until(ardour, "the monitor", is_listening)
    editor.close()
    return "one click makes the master's Pinna a monitor, with the user's EQ and ears"


def dot_writes_its_own_lane(ardour: Ardour) -> str:
    editor = ardour.open_editor("T2")
    # This uncovers the other dots, which all lie ahead. The first track's is the one that is taken.
    hand.drag(editor.window, arc(180), step_s=0.02)
    hand.press("Home")
    ardour.roll(True)
    hand.drag(editor.window, arc(120), step_s=0.05)
    ardour.roll(False)
    ardour.save()
    editor.close()
    lane, next_lane = (ardour.mix.lane(track, AZIMUTH_LANE) for track in ["T0", "T1"])
    expect(abs(max(lane, default=0) - 120) < 5 and len(lane) > 2, f"a drag to 120° was recorded as {lane}")
    expect(not any(next_lane), f"another track recorded {next_lane}")
    return "a dot that is dragged in another track's editor is recorded in its own lane"


def head_changes_on_all(ardour: Ardour) -> str:
    editor = ardour.open_editor("T0")
    editor.click("all tracks")
    editor.open_menu("head menu", "average head")
    editor.click("average head")
    save_until(ardour, "the head on all tracks", lambda mix: all_have(mix, "average"))
    editor.click("undo")
    save_until(ardour, "the old head on all tracks", lambda mix: all_have(mix, "ku100"))
    editor.click("redo")
    save_until(ardour, "the new head again", lambda mix: all_have(mix, "average"))
    editor.close()
    ardour.save()
    return f"three clicks change the head of {len(SOURCES)} tracks, and one undoes that"


def all_of_it_comes_back(ardour: Ardour) -> str:
    ardour.open_editor("T2").close()
    ardour.save()
    expect(all_have(ardour.mix, "average") and is_listening(ardour.mix), "the heads or the monitor were lost")
    expect(max(ardour.mix.lane("T0", AZIMUTH_LANE)) > 115, "the lane was lost")
    return "the heads, the lane and the monitor come back with the session"


def export_is_untouched(ardour: Ardour) -> str:
    mix = ardour.mix
    monitored = mix.export()
    editor = ardour.open_editor("Master")
    editor.click("print")
    save_until(ardour, "Print", lambda mix: mix.state("Master")["params"]["print"] == {"bool": True})
    expect(not np.array_equal(mix.export(), monitored), "Print does not reach the export")

    tree = ElementTree.parse(mix.file)
    master = tree.findall("Routes/Route[@name='Master']")[0]
    master.remove(master.findall("Processor[@name='Pinna']")[0])
    tree.write(mix.file, encoding="UTF-8", xml_declaration=True)
    expect(bool(monitored.any()) and mix.export().tobytes() == monitored.tobytes(), "the monitor changes the export")
    return "the export has the same bits with and without the monitor, until Print is on"


SITTINGS: list[list[Check]] = [
    [monitor_takes_the_set_up, dot_writes_its_own_lane, head_changes_on_all],
    [all_of_it_comes_back, export_is_untouched],
]

if __name__ == "__main__":
    work_through(SITTINGS, Path(sys.argv[1]), whole_mix=True)
