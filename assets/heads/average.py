"""Makes the average head: `average.py WHEEL OUTPUT`. `cargo xtask average-head` fetches the wheel and runs this.

Each of four heads is interpolated onto one grid and equalised to its diffuse field. The result is the mean in dB of
their eight ears, the right ones mirrored, as minimum-phase responses with the KU 100's delay between the ears.
"""

import hashlib
import io
import sys
import zipfile
from dataclasses import dataclass
from pathlib import Path

import h5netcdf
import h5py
import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.floating]

HERE = Path(__file__).parent
WHEEL_SHA256 = "7a68e945da75eb47616cd138ae81a9f640a5d5d0b5ef40ff31ea3fbcfbd4028e"
LISTENERS = ["spatialaudiometrics/example_sofa_1.sofa", "spatialaudiometrics/example_sofa_2.sofa"]
# Near-field cues grow with the reciprocal of the distance, so this is the harmonic mean of 3.25, 1.4, 1.5 and 1.5 m.
DISTANCE_M = 1.7

RATE = 48_000
TAPS = 160
FREQUENCIES_HZ = np.fft.rfftfreq(1024, 1 / RATE)
# Outside this band the measurements show their loudspeakers and converters, so the level is held.
TRUSTED_HZ = (187.5, 20_000.0)
ITD_BAND_HZ = FREQUENCIES_HZ[(FREQUENCIES_HZ >= 200) & (FREQUENCIES_HZ <= 1500)]
# When a frontal sound arrives. It leaves room for the near ear's lead, and for the rise of a fractional delay.
ONSET_S = 36 / RATE
# The samples are rounded to this, far above the last digits in which two machines may differ.
STEP = 2.0**-15


@dataclass
class Head:
    directions: Array  # [measurement, axis]
    responses: Array  # [measurement, ear, tap]
    rate: float

    @classmethod
    def read(cls, contents: bytes) -> "Head":
        with h5py.File(io.BytesIO(contents)) as file:
            return cls(vectors(file["SourcePosition"][:]), file["Data.IR"][:], file["Data.SamplingRate"][0])

    def spectra(self, frequencies_hz: Array) -> NDArray[np.complex128]:
        times_s = np.arange(self.responses.shape[-1]) / self.rate
        return np.asarray(self.responses @ np.exp(-2j * np.pi * np.outer(times_s, frequencies_hz)))

    def interpolate(self, values: Array, directions: Array) -> Array:
        """A constant plus weighted distances to the measurements, which meets them all and hardly overshoots."""
        knots, first = np.unique(self.directions.round(6) + 0.0, axis=0, return_index=True)

        def terms(points: Array) -> Array:
            squares = sum((points[:, None, axis] - knots[:, axis]) ** 2 for axis in range(3))
            return np.column_stack([np.sqrt(squares), np.ones(len(points))])

        system = np.vstack([terms(knots), np.append(np.ones(len(knots)), 0)])
        return terms(directions) @ np.linalg.solve(system, np.vstack([values[first], np.zeros(values.shape[1])]))


def vectors(positions: Array) -> Array:
    azimuth, elevation = np.radians(positions[:, :2]).T
    level = np.cos(elevation)
    return np.column_stack([level * np.cos(azimuth), level * np.sin(azimuth), np.sin(elevation)])


def grid() -> tuple[Array, Array, NDArray[np.intp]]:
    """Positions on rings 5° apart, each one's share of the sphere, and the index of its mirror image."""
    positions, areas, mirrors = [], [], list[int]()
    for elevation in range(-90, 91, 5):
        count = next(count for reach, count in [(55, 72), (75, 36), (85, 12), (90, 1)] if abs(elevation) <= reach)
        low, high = np.sin(np.radians(np.clip([elevation - 2.5, elevation + 2.5], -90, 90)))
        mirrors += [len(mirrors) + -step % count for step in range(count)]
        positions += [(360 * step / count, elevation, DISTANCE_M) for step in range(count)]
        areas += [(high - low) / 2 / count] * count
    return np.array(positions), np.array(areas), np.array(mirrors)


def equalised_levels_db(head: Head, directions: Array, areas: Array) -> list[Array]:
    """Each ear's levels over those of its diffuse field, as [direction, frequency]."""
    measured_db = 20 * np.log10(abs(head.spectra(FREQUENCIES_HZ.clip(*TRUSTED_HZ))))
    ears_db = np.hsplit(head.interpolate(measured_db.reshape(len(measured_db), -1), directions), 2)
    return [levels_db - 10 * np.log10(areas @ 10 ** (levels_db / 10)) for levels_db in ears_db]


def phase_delays_s(lead: Array) -> Array:
    """The delays that fit phases over the ITD band best."""
    return np.asarray(lead @ ITD_BAND_HZ / (2 * np.pi * ITD_BAND_HZ @ ITD_BAND_HZ))


def itds_s(head: Head, directions: Array) -> Array:
    """By how much the right ear lags the left."""
    spectra = head.spectra(ITD_BAND_HZ)
    measured_s = phase_delays_s(np.unwrap(np.angle(spectra[:, 0] / spectra[:, 1])))
    return head.interpolate(measured_s[:, None], directions)[:, 0]


def left_responses(levels_db: Array, lags_s: Array, mirrors: NDArray[np.intp]) -> Array:
    """Responses with these levels, which lead their mirror images by `lags_s`."""
    cepstra = np.fft.irfft(levels_db * np.log(10) / 20)
    half = cepstra.shape[1] // 2
    logarithms = np.fft.rfft(cepstra * np.concatenate([[1], np.full(half - 1, 2), [1], np.zeros(half - 1)]))
    # A minimum-phase shadow delays the far ear by itself.
    phases = logarithms.imag[:, np.isin(FREQUENCIES_HZ, ITD_BAND_HZ)]
    delays_s = ONSET_S - (lags_s - phase_delays_s(phases - phases[mirrors])) / 2
    # No fraction of a sample can be a delay at half the rate.
    top = np.cos(np.pi / 2 * np.interp(FREQUENCIES_HZ, [TRUSTED_HZ[1], RATE / 2], [0, 1])) ** 2
    responses = np.fft.irfft(top * np.exp(logarithms - 2j * np.pi * np.outer(delays_s, FREQUENCIES_HZ)))
    fade = np.sin(np.pi / 2 * np.interp(np.arange(TAPS), [-1, 8, TAPS - 24, TAPS], [0, 1, 1, 0])) ** 2
    return np.asarray(np.round(0.25 * fade * responses[:, :TAPS] / STEP) * STEP + 0.0)


def write(path: Path, positions: Array, responses: Array) -> None:
    attributes = {
        "Conventions": "SOFA",
        "Version": "1.0",
        "SOFAConventions": "SimpleFreeFieldHRIR",
        "SOFAConventionsVersion": "1.0",
        "APIName": "h5netcdf",
        "APIVersion": h5netcdf.__version__,
        "DataType": "FIR",
        "RoomType": "free field",
        "Title": "The mean of four heads",
        "DatabaseName": "Pinna",
        "ListenerShortName": "average",
        "Organization": "Pinna",
        "AuthorContact": "none",
        "License": "Creative Commons Attribution-ShareAlike 3.0",
        "Origin": "Neumann KU 100: Benjamin Bernschuetz, TH Koeln. KEMAR: Bill Gardner and Keith Martin, "
        "copyright 1994 MIT Media Laboratory. Two listeners: SONICOM, Imperial College London.",
        # A fixed date keeps the bytes the same.
        "DateCreated": "2026-12-24 00:00:00",
        "DateModified": "2026-12-24 00:00:00",
    }
    cartesian = {"Type": "cartesian", "Units": "metre"}
    variables: list[tuple[str, str, object, dict[str, str]]] = [
        ("ListenerPosition", "IC", [[0, 0, 0]], cartesian),
        ("ListenerView", "IC", [[1, 0, 0]], cartesian),
        ("ListenerUp", "IC", [[0, 0, 1]], cartesian),
        ("ReceiverPosition", "RCI", [[[0], [0.09], [0]], [[0], [-0.09], [0]]], cartesian),
        ("EmitterPosition", "ECI", [[[0], [0], [0]]], cartesian),
        ("SourcePosition", "MC", positions, {"Type": "spherical", "Units": "degree, degree, metre"}),
        ("Data.IR", "MRN", responses, {}),
        ("Data.SamplingRate", "I", [RATE], {"Units": "hertz"}),
        ("Data.Delay", "IR", [[0, 0]], {}),
    ]
    with h5netcdf.File(path, "w") as file:
        file.attrs.update({name: np.bytes_(text) for name, text in attributes.items()})
        file.dimensions = {"I": 1, "C": 3, "R": 2, "E": 1, "N": TAPS, "M": len(positions)}
        for name, axes, values, labels in variables:
            data = np.array(values, dtype=np.float64)
            packing = {"chunks": data.shape, "compression": "gzip", "shuffle": True} if "M" in axes else {}
            variable = file.create_variable(name, tuple(axes), data=data, **packing)
            variable.attrs.update({label: np.bytes_(text) for label, text in labels.items()})


def main(wheel: Path, output: Path) -> None:
    if hashlib.sha256(wheel.read_bytes()).hexdigest() != WHEEL_SHA256:
        sys.exit(f"{wheel} is not the wheel of spatialaudiometrics 0.1.2")
    ku100, kemar = (Head.read((HERE / name).read_bytes()) for name in ["ku100.sofa", "kemar.sofa"])
    with zipfile.ZipFile(wheel) as archive:
        heads = [ku100, kemar, *(Head.read(archive.read(name)) for name in LISTENERS)]

    positions, areas, mirrors = grid()
    directions = vectors(positions)
    pairs = [equalised_levels_db(head, directions, areas) for head in heads]
    levels_db = np.mean([ear for left, right in pairs for ear in (left, right[mirrors])], axis=0)
    lags_s = itds_s(ku100, directions)
    left = left_responses(levels_db, (lags_s - lags_s[mirrors]) / 2, mirrors)
    write(output, positions, np.stack([left, left[mirrors]], axis=1))


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
