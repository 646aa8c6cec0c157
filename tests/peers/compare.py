#!/usr/bin/python3
"""Times the installed tool against NumPy, gretl and R on the same work, in one run.

    apt-get install python3-numpy python3-statsmodels libopenblas0-pthread gretl r-cran-systemfit r-cran-plm
    /usr/bin/python3 tests/peers/compare.py PATH/TO/cointcluster [monte-carlo] [bootstrap] [threads] [memory] [large] [adf] [mean-groups] [telemetry]

The tool is timed as a whole process, start-up included; peers are timed without theirs.
Each figure is printed as it comes, and names after the path run only those comparisons.
Timings are the best of three. "Per core" pins both sides to the same single core.
"""

import csv
import http.server
import json
import os
import subprocess
import sys
import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

HERE = Path(__file__).resolve().parent
PARITY = HERE.parent.parent / "examples" / "parity.csv"
ALL_CORES = os.sched_getaffinity(0)
ONE_CORE = {min(ALL_CORES)}
CASE_THREE = "simulate mark-ogaki-sul --case III --periods 300 --leads 3 --lags 3 --estimators dsur".split()

def run(command, cores, times=3):
    """Seconds, peak megabytes and output of the fastest run."""
    environment = dict(os.environ, OPENBLAS_NUM_THREADS=str(len(cores)), OMP_NUM_THREADS=str(len(cores)))
    results = []
    for _ in range(times):
        with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
            started = time.perf_counter()
            process = subprocess.Popen([str(word) for word in command], stdout=output, stderr=errors, env=environment,
                                       preexec_fn=lambda: os.sched_setaffinity(0, cores))
            _, status, usage = os.wait4(process.pid, 0)
            seconds = time.perf_counter() - started
            output.seek(0)
            errors.seek(0)
            if status != 0:
                sys.exit(f"{command[0]} failed:\n{errors.read()}")
            results.append((seconds, usage.ru_maxrss / 1024, output.read()))
    return min(results)

def ours(tool, arguments, cores, times=3):
    seconds, megabytes, output = run([tool, *arguments, "--format", "json"], cores, times)
    return seconds, megabytes, json.loads(output)

def peer(command, cores):
    """A peer prints its own seconds, then numbers to check it by."""
    seconds, *check = map(float, run(command, cores)[2].strip().splitlines()[-1].split())
    return seconds, check

def numpy(task, cores, *arguments):
    return peer([sys.executable, __file__, "--numpy", task, *arguments], cores)

def agree(what, theirs, mine, tolerance):
    if any(abs(a - b) > tolerance for a, b in zip(theirs, mine, strict=True)):
        sys.exit(f"{what} is not doing the same work: it gives {theirs}, and the tool {mine}")

def first_slope(result):
    return [result["coefficients"][0]["estimate"], result["coefficients"][0]["std_error"]]

def monte_carlo(tool):
    replications = 1_000_000
    seconds, _, result = ours(tool, [*CASE_THREE, "--replications", replications], ONE_CORE)
    each, mean = seconds / replications, result["estimates"][0]["mean"]
    print(f"Monte Carlo, case III, T = 300, per core: {each * 1e6:.1f} us a replication")
    peers = {
        "batched NumPy": numpy("monte-carlo", ONE_CORE),
        "gretl SUR": peer(["gretlcli", "-b", HERE / "case_three.inp"], ONE_CORE),
        "R systemfit": peer(["Rscript", HERE / "case_three.R"], ONE_CORE),
    }
    for name, (theirs, check) in peers.items():
        agree(name, check, [mean], 0.015)
        print(f"  {name}: {theirs * 1e6:.0f} us, {theirs / each:.1f} times ours")

def bootstrap(tool):
    draws = 300_000
    model = ["estimate", PARITY, "--model", "ls ~ ld", *"--leads 1 --lags 1 --controls all --lrv ar-sur".split()]
    one_world = "--resample dates --inference wald --no-checks".split()  # The draws that the peers make.
    seconds, _, result = ours(tool, [*model, *one_world, "--bootstrap", draws], ONE_CORE)
    print(f"Bootstrap on parity.csv, per core: {seconds / draws * 1e6:.0f} us a draw")
    theirs, check = numpy("draws", ONE_CORE)
    agree("NumPy", check, [result["tests"][0]["bootstrap_p_value"], result["coefficients"][0]["bootstrap_p_value"]], 0.04)
    print(f"  tuned NumPy, draw and fit: {theirs * 1e6:.0f} us, {theirs * draws / seconds:.1f} times ours")
    for style in ("tuned", "plain"):
        theirs, check = numpy(f"{style}-fit", ONE_CORE)
        agree("NumPy", check, first_slope(result), 1e-7)
        print(f"  {style} NumPy, the fit alone: {theirs * 1e6:.0f} us, {theirs * draws / seconds:.1f} times ours")

def threads(tool):
    # The settings alternate, so that a slow spell of the machine falls on all. Two separate processes, each on one
    # thread with half of the work, show what the machine's second core is worth.
    def seconds(replications, count):
        return ours(tool, [*CASE_THREE, "--replications", replications, "--threads", count], ALL_CORES, times=1)[0]

    def halves():
        with ThreadPoolExecutor(2) as pool:
            return max(pool.map(seconds, [2_000_000] * 2, [1] * 2))

    one, two, apart = map(min, zip(*[(seconds(4_000_000, 1), seconds(4_000_000, 2), halves()) for _ in range(3)]))
    print(f"Four million replications: {one:.1f} s on one thread, {two:.1f} s on two, {one / two:.2f} times as fast")
    print(f"  as two separate processes: {apart:.1f} s, {one / apart:.2f} times as fast")

def memory(tool):
    seconds, megabytes, _ = ours(tool, [*CASE_THREE, "--replications", 10_000_000], ALL_CORES, times=1)
    print(f"Ten million replications: {seconds:.0f} s, {megabytes:.0f} MB")

def large(tool):
    times = {}
    with tempfile.TemporaryDirectory() as folder:
        for units in (1_000, 4_000, 10_000):
            path = Path(folder) / f"{units}.csv"
            subprocess.run([tool, *f"generate factor-panel --units {units} --periods 200 --output".split(), path], check=True)
            arguments = ["estimate", path, "--model", "y ~ x", *"--leads 1 --lags 1 --bootstrap 0".split()]
            times[units], megabytes, result = ours(tool, arguments, ALL_CORES)
            print(f"N = {units}, T = 200, CSV to JSON on {len(ALL_CORES)} cores: {times[units]:.2f} s, {megabytes:.0f} MB")
            for style in ("tuned", "plain") if units == 4_000 else ():
                theirs, check = numpy(f"{style}-dense", ALL_CORES, path)
                agree("NumPy", check, first_slope(result), 1e-7)
                print(f"  {style} dense NumPy: {theirs:.1f} s, {theirs / times[units]:.1f} times ours")
    print(f"Ten times the units take {times[10_000] / times[1_000]:.1f} times as long")

def library(folder):
    """The command that times Core on data in memory."""
    subprocess.run(["dotnet", "publish", HERE.parent / "CointCluster.Benchmarks", "--output", folder], check=True, stdout=subprocess.DEVNULL)
    return ["dotnet", Path(folder) / "CointCluster.Benchmarks.dll"]


def mean_groups(tool):
    with tempfile.TemporaryDirectory() as folder:
        path, core = Path(folder) / "panel.csv", library(folder)
        for units in (25, 150, 1_000):
            subprocess.run([tool, *f"generate factor-panel --units {units} --periods 60 --output".split(), path], check=True)
            for method in ("CceMeanGroup", "MeanGroup"):
                seconds, (whole, *mine) = peer([*core, "fit", method, path], ONE_CORE)
                theirs, check = peer(["Rscript", HERE / "mean_groups.R", method, path], ONE_CORE)
                agree("plm", check * 2, mine, 1e-8)
                print(f"{method}, N = {units}, T = 60, per core: plm {theirs * 1e3:.1f} ms; our fit {seconds * 1e3:.3f} ms, "
                      f"{theirs / seconds:.0f} times as fast; our whole estimate {whole * 1e3:.2f} ms, {theirs / whole:.0f} times", flush=True)


def adf(tool):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "panel.csv"
        subprocess.run([tool, *"generate factor-panel --units 10000 --periods 200 --output".split(), path], check=True)
        megabytes = path.stat().st_size / 1e6
        seconds, _, result = ours(tool, ["test", "unit-root", path, "--variables", "y", "--tests", "adf"], ONE_CORE)
        theirs, check = peer([sys.executable, __file__, "--statsmodels", path], ONE_CORE)
        alone, sums = peer([*library(folder), "adf", path], ONE_CORE)
    agree("statsmodels", check, sums, 1e-5)
    agree("statsmodels", check, [sum(test[field] for test in result["tests"]) for field in ("statistic", "lags")], 1e-5)
    print(f"ADF with lags by BIC, 10,000 series of 200 periods, per core, in memory: {alone:.2f} s")
    print(f"  statsmodels, in memory: {theirs:.1f} s, {theirs / alone:.1f} times ours")
    print(f"  our whole command, which also starts and reads {megabytes:.0f} MB: {seconds:.2f} s; statsmodels takes {theirs / seconds:.1f} times that")

def telemetry(tool):
    # The two runs go at once, so that the machine's drift falls on both, and their processor times are compared.
    # Neither is pinned: on one core the runtime optimizes hot code seconds later, and at no fixed moment.
    class Receiver(http.server.BaseHTTPRequestHandler):
        def do_POST(self):
            received.append(len(self.rfile.read(int(self.headers["Content-Length"]))))
            self.send_response(200)
            self.end_headers()

        def log_message(self, *_):
            pass

    received, server = [], http.server.HTTPServer(("127.0.0.1", 0), Receiver)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    export = {"OTEL_EXPORTER_OTLP_ENDPOINT": f"http://127.0.0.1:{server.server_port}", "OTEL_EXPORTER_OTLP_PROTOCOL": "http/protobuf"}
    command, ratios = [tool, *CASE_THREE, "--replications", "1200000", "--threads", "1"], []
    for turn in range(6):
        order = [{}, export] if turn % 2 else [export, {}]
        processes = [subprocess.Popen(command, env=os.environ | more, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) for more in order]
        ends = [os.wait4(process.pid, 0) for process in processes]
        if any(status for _, status, _ in ends) or not received:
            sys.exit("The simulation failed, or sent no telemetry.")
        plain, traced = (usage.ru_utime + usage.ru_stime for _, _, usage in (ends if turn % 2 else reversed(ends)))
        ratios.append(traced / plain)
    print(f"Telemetry on a simulation of {plain:.0f} s, sending {sum(received) / 6e3:.0f} kB: {100 * (sum(ratios) / 6 - 1):.1f}% more processor time")
    print("  in each round: " + ", ".join(f"{100 * (ratio - 1):.1f}%" for ratio in ratios))

def statsmodels_task(path):
    import numpy_tuned
    from statsmodels.tsa.stattools import adfuller

    y, _ = numpy_tuned.read_long(path, 200)
    started = time.perf_counter()
    fits = [adfuller(series, maxlag=14, autolag="BIC") for series in y.T]
    print(time.perf_counter() - started, sum(fit[0] for fit in fits), sum(fit[2] for fit in fits))

def numpy_task(task, path=None):
    """Runs in a child process, so that its cores and threads are set before OpenBLAS loads."""
    import numpy as np
    import numpy_plain
    import numpy_tuned as dsur

    with open(PARITY, newline="") as file:
        rows = list(csv.DictReader(file))
    y, x = (np.array([float(row[name]) for row in rows]).reshape(17, -1).T for name in ("ls", "ld"))
    slopes, covariance = dsur.dsur(y, x, 1)
    sieve, rng = dsur.fit_sieve(y, x, slopes), np.random.default_rng(1)

    fits = {
        "tuned-fit": lambda: dsur.dsur(y, x, 1),
        "plain-fit": lambda: numpy_plain.dsur(y, x, 1),
        "tuned-dense": lambda: dsur.dsur_dense_factor(*dsur.read_long(path, 200), 1),
        "plain-dense": lambda: numpy_plain.dsur(*dsur.read_long(path, 200), 1, large=True),
    }
    count = {"monte-carlo": 20_000, "draws": 4_000, "tuned-fit": 2_000, "plain-fit": 300}.get(task, 1)
    started = time.perf_counter()
    if task == "monte-carlo":
        check = [dsur.simulate_case_three(count, periods=300, p=3)[:, 0].mean()]
    elif task == "draws":
        draws = np.array([dsur.bootstrap_draw(sieve, len(y), 1, rng) for _ in range(count)])
        precision = np.linalg.inv(covariance)
        homogeneity = slopes @ precision @ slopes - (precision @ slopes).sum() ** 2 / precision.sum()
        check = [(draws[:, -1] >= homogeneity).mean(), (draws[:, 0] >= abs(slopes[0]) / covariance[0, 0] ** 0.5).mean()]
    else:
        for _ in range(count):
            slopes, covariance, *_ = fits[task]()
        check = [slopes[0], covariance[0, 0] ** 0.5]
    print((time.perf_counter() - started) / count, *check)

if __name__ == "__main__":
    parts = {"monte-carlo": monte_carlo, "bootstrap": bootstrap, "threads": threads, "memory": memory, "large": large, "adf": adf,
             "mean-groups": mean_groups, "telemetry": telemetry}
    if sys.argv[1:2] == ["--numpy"]:
        numpy_task(*sys.argv[2:])
    elif sys.argv[1:2] == ["--statsmodels"]:
        statsmodels_task(sys.argv[2])
    elif len(sys.argv) < 2 or not set(sys.argv[2:]) <= set(parts):
        sys.exit(__doc__)
    else:
        sys.stdout.reconfigure(line_buffering=True)
        for part in sys.argv[2:] or parts:
            parts[part](sys.argv[1])
