"""The same as `loops_ours.py` by OpenSeesPy, which factorises each design once for both cases.

python loops_peer.py SYSTEM COUNT
"""

import json
import sys
import time
from pathlib import Path

import numpy as np
import openseespy.opensees as ops


def solved(system: str, deck: dict, table: np.ndarray) -> tuple[object, object]:
    """The displacements and the forces, by design and case."""
    nodes, bars = numbered(deck["nodes"]), numbered(deck["elements"])
    cases = [numbered(case["loads"]) for case in deck["cases"].values()]
    displacements, forces = [], []
    for areas in table.tolist():
        ops.wipe()
        ops.model("basic", "-ndm", 3, "-ndf", 3)
        for node, point in nodes.items():
            ops.node(node, *point)
        for node in deck["supports"]:
            ops.fix(int(node), 1, 1, 1)
        ops.uniaxialMaterial("Elastic", 1, deck["defaults"]["E"])
        for (bar, (i, j)), area in zip(bars.items(), areas, strict=True):
            ops.element("Truss", bar, i, j, area, 1)
        ops.timeSeries("Constant", 1)
        ops.system(system)
        ops.numberer("Plain")  # the tower is numbered storey by storey
        ops.constraints("Plain")
        ops.integrator("LoadControl", 1.0)
        ops.algorithm("Linear", "-factorOnce")
        ops.analysis("Static")
        displacements.append([])
        forces.append([])
        for loads in cases:
            ops.pattern("Plain", 1, 1)
            for node, load in loads.items():
                ops.load(node, *load)
            if ops.analyze(1):
                sys.exit("the analysis failed")
            displacements[-1].append([ops.nodeDisp(node) for node in nodes])
            forces[-1].append([ops.basicForce(bar)[0] for bar in bars])
            ops.remove("loadPattern", 1)
    return displacements, forces


def numbered(rows: dict) -> dict[int, list]:
    return {int(label): row for label, row in rows.items()}


if __name__ == "__main__":
    name, count = sys.argv[1], int(sys.argv[2])
    tower, designs = json.loads(Path("tower.json").read_text()), np.load("areas.npy")[:count]
    solved(name, tower, designs[:2])
    start = time.perf_counter()
    results = solved(name, tower, designs)
    print((time.perf_counter() - start) / count)
    np.savez(name, displacements=results[0], forces=results[1])
