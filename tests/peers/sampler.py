"""Times the hierarchical model against its NumPy prototype, which lies with the reference data in ../shared/trial.

Usage: sampler.py PATH/TO/CointCluster.Benchmarks.dll [UNITS...]
"""
import importlib
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pandas as pd

SHARED = Path(__file__).resolve().parents[3] / "shared"
BATCHES, SWEEPS = 20, 2500


def ours(seeds, *data):
    """Seconds, effective draws and sweeps."""
    printed = subprocess.run(["dotnet", sys.argv[1], "sampler", str(seeds), *map(str, data)], check=True, capture_output=True, text=True).stdout
    return [float(word) for word in printed.split()]


def prototype(frame):
    """Seconds and effective draws of the mean slope, by the batch means that the tool uses. The prototype takes each unit's one run."""
    sys.path.insert(0, str(SHARED / "trial"))
    frame = frame.dropna()
    frame = frame[frame.groupby("unit").time.transform("size") >= 12]
    y, x = (frame.pivot(index="unit", columns="time", values=name).values for name in "yx")
    start = time.perf_counter()
    readings = importlib.import_module("hierarchical").fit(y, x[..., None], SWEEPS)[0].reshape(2, BATCHES, -1)
    seconds = time.perf_counter() - start
    return seconds, readings.var((1, 2)).mean() / (readings.mean(2).var(1, ddof=1).sum() / BATCHES / 4)


def compare(name, frame, seeds, *data):
    seconds, draws, sweeps = ours(seeds, *data)
    peer_seconds, peer_draws = prototype(frame)
    ratio = peer_seconds / peer_draws * draws / seconds
    print(f"{name}: {seconds:.2f} s, {sweeps:.0f} sweeps, {draws:.0f} effective draws; the prototype takes {ratio:.0f} times as long for those", flush=True)


def main():
    sys.dont_write_bytecode = True
    parity, world = SHARED / "data" / "parity.csv", SHARED / "data" / "pwt1001.csv"
    table = pd.read_csv(parity)
    compare("parity", pd.DataFrame({"unit": table.country, "time": table.quarter, "y": table.ls, "x": table.ld}), 5, parity, "ls ~ ld", "country", "quarter")
    table = pd.read_csv(world)
    frame = pd.DataFrame({"unit": table.isocode, "time": table.year, "y": np.log(table.rconna / table["pop"]), "x": np.log(table.rgdpna / table["pop"])})
    compare("consumption-world", frame, 3, world, "I(log(rconna) - log(pop)) ~ I(log(rgdpna) - log(pop))", "isocode", "year")
    for units in sys.argv[2:]:
        print("{} units: {:.2f} s, {:.0f} effective draws, {:.0f} sweeps".format(units, *ours(1, units)), flush=True)


if __name__ == "__main__":
    main()
