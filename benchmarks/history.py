"""Times one pair of records against OpenSees's direct integration with a single factorisation, as Markdown.

python benchmarks/history.py MODEL.ifc X.AT2 Y.AT2

Ours starts from the structure, and includes the assembly, the modes and every floor's peaks.
"""

import sys
import time
from pathlib import Path
from typing import Any

import numpy as np
from threadpoolctl import threadpool_limits

import ifc2seis
from ifc2seis.output.exports.opensees import opensees_script
from ifc2seis.project.records import read_record
from ifc2seis_analysis.history import shake
from ifc2seis_analysis.lateral import LateralModel
from ifc2seis_analysis.records import Record
from ifc2seis_analysis.units import GRAVITY, Floats


def direct(model: LateralModel, pair: tuple[Record, Record], system: str = "BandSPD") -> Floats:
    """The roof's displacements in x and y, by Newmark's method on elastic elements.

    Rayleigh damping is 5 % at the longest fundamental period and at a third of it.
    """
    script: dict[str, Any] = {"__name__": "peer"}
    exec(opensees_script("peer", model, None), script)
    script["build"](False)
    ops, roof = script["ops"], list(script["DIAPHRAGMS"])[-1]
    for tag, (_, _, nodes, _, _, _, _, (axial, twist, ei_y, ei_z, shear_z, shear_y)) in script["MEMBERS"].items():
        ops.remove("ele", tag)
        ops.element("ElasticTimoshenkoBeam", tag, *nodes, 1.0, 1.0, axial, twist, ei_y, ei_z, shear_y, shear_z, tag)
    low = 2 * np.pi / float(model.modes.periods[0])
    ops.rayleigh(0.075 * low, 0.0, 0.025 / low, 0.0)
    for way, record in enumerate(pair, 1):
        ops.timeSeries("Path", way, "-dt", record.step, "-values", *record.accelerations.tolist(), "-factor", GRAVITY)
        ops.pattern("UniformExcitation", way, way, "-accel", way)
    ops.system(system)
    ops.algorithm("Linear", "-factorOnce")
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient")
    moved = []
    for _ in pair[0].accelerations:
        ops.analyze(1, pair[0].step)
        moved.append(ops.nodeDisp(roof)[:2])
    return np.array(moved).T


def main(path: Path, pair: tuple[Record, Record]) -> None:
    structure, seconds = ifc2seis.structures(path, path.with_name(path.name.split(".")[0] + ".toml"))[0], []
    for _ in range(5):
        start = time.perf_counter()
        model = LateralModel(structure)
        ours = abs(shake(model, pair, 0.05).roof).max(axis=1)
        seconds.append(time.perf_counter() - start)
    print("| System | ifc2seis, s | OpenSees, s | Times faster | Roof peaks, ours over theirs |\n" + "|---" * 5 + "|")
    for system in ("BandSPD", "UmfPack"):
        start = time.perf_counter()
        theirs = abs(direct(model, pair, system)).max(axis=1)
        own, peer = float(np.median(seconds)), time.perf_counter() - start
        print(f"| {system} | {own:.3f} | {peer:.1f} | {peer / own:.0f} | {np.round(ours / theirs, 3).tolist()} |")


if __name__ == "__main__":
    with threadpool_limits(1):
        main(Path(sys.argv[1]), (read_record(Path(sys.argv[2])), read_record(Path(sys.argv[3]))))
