"""Records what a released build answers and stores, for the tests of later releases.

    python3 tests/releases/record.py all|stores|routes|commands COMMIT FORMAT TOOL...

A release takes `all`, and a new format `stores`, which records the databases alone. TOOL is the command that runs
that commit's build. Run this from the repository's root, with PostgreSQL installed.
"""
import concurrent.futures
import contextlib
import glob
import json
import os
import pathlib
import shlex
import shutil
import socket
import sqlite3
import subprocess
import sys
import tempfile
import time
import urllib.error
import urllib.request

scope, commit, stored_format, *tool = sys.argv[1:]
PANEL = "tests/data/panel3.csv"
MODELS, JOBS = "/v1/panels/three/models", "/v1/jobs"
RAGGED, BREAKING = "/v1/panels/ragged", "/v1/panels/breaking"
http = urllib.request.build_opener(urllib.request.ProxyHandler({}))

# Requests in order, as (method, path, body). A body that starts with @ is a file, and {job} is the last job queued.
WRITES = [
    ("POST", "/v1/panels/three/observations", "@" + PANEL),
    ("PUT", f"{MODELS}/dsur", '{"model": "y ~ x", "null": 1, "bootstrap": 19, "rolling": 59, "patience": 2}'),
    ("PUT", f"{MODELS}/johansen", '{"model": "y ~ x", "method": "johansen", "units": ["A"], "horizon": 2, "restrict": "x = 1"}'),
    ("PUT", f"{MODELS}/failing", '{"model": "y ~ z"}'),
    ("POST", "/v1/panels/three/observations", "unit,t,y,x\nA,60,1.5,\nA,61,1.6,1.2"),
    ("POST", f"{RAGGED}/observations", "@tests/data/ragged.csv"),
    ("PUT", f"{RAGGED}/models/all", '{"model": "y ~ x", "method": "rdsur", "balance": "all", "time_effects": true, "bootstrap": 19}'),
    ("PUT", f"{RAGGED}/models/pmg", '{"model": "y ~ x", "method": "pmg", "ardl": [2, 1], "balance": "all", "bootstrap": 19, "keep": 1}'),
    ("PUT", f"{RAGGED}/models/cce", '{"model": "y ~ x", "method": "cs-dl", "mean_lags": 1, "deterministic": ["pulse(40)"], "bootstrap": 19}'),
    ("POST", f"{RAGGED}/observations", "unit,time,y\nU1,45,0.5"),
    # The alarm is raised on the first batch, and withdrawn once the second removes the two broken units' later periods.
    ("POST", f"{BREAKING}/observations", "@tests/data/breaking.csv"),
    ("PUT", f"{BREAKING}/models/alarm", '{"model": "y ~ x", "bootstrap": 79, "calibrate_to": 50, "monitor_periods": 20, "false_alarms": 0.1}'),
    ("POST", f"{BREAKING}/observations?withdraw=true", "unit,time,y\n" + "".join(f"U{unit},{t},\n" for unit in (1, 2) for t in range(56, 71))),
]
READS = [
    "/v1/panels", "/v1/panels/three", f"{MODELS}/dsur", f"{MODELS}/dsur/history", f"{MODELS}/johansen", f"{MODELS}/failing",
    "/v1/panels/three/observations?format=json&version=2", f"{MODELS}/dsur/inference",
    RAGGED, f"{RAGGED}/models/all/history", f"{RAGGED}/models/pmg/history", f"{RAGGED}/models/cce",
    f"{BREAKING}/models/alarm", f"{BREAKING}/models/alarm/history",
]
# A hundred batches bring about a snapshot. The last one changes nothing for the model, whose estimate is then repeated.
REVISED = "/v1/panels/revised"
REVISIONS = [
    ("POST", f"{REVISED}/observations", "@" + PANEL),
    *(("POST", f"{REVISED}/observations", f"unit,t,y\nB,{1 + i % 60},{i / 8}") for i in range(104)),
    ("PUT", f"{REVISED}/models/m", '{"model": "y ~ x", "bootstrap": 19}'),
    ("POST", f"{REVISED}/observations", "unit,t,unused\nC,1,1"),
]
REVISED_READS = [f"{REVISED}/models/m/history", *(f"{REVISED}/observations?format=json&version={version}" for version in (50, 106))]
FINISHED = [
    '{"panel": "three", "model": "y ~ x", "method": "fmols", "kernel": "bartlett", "as_of": 1, "bootstrap": 19}',
    '{"panel": "three", "test": "unit-root", "variables": ["y"], "bootstrap": 19}',
    '{"design": "mark-ogaki-sul", "periods": 50, "replications": 20, "estimators": ["dols", "dsur"], "bootstrap_size": true}',
    '{"panel": "ragged", "model": "y ~ x", "balance": "all", "common_trends": true, "residuals": true, "bootstrap": 19}',
    '{"panel": "ragged", "model": "y ~ x", "method": "mg", "stationary": ["diff(x, 2)"], "bootstrap": 19}',
    '{"panel": "three", "kind": "analyze", "model": "y ~ x", "as_of": 1, "null": 1, "bootstrap": 39}',
    '{"panel": "breaking", "test": "break", "model": "y ~ x", "as_of": 1, "tests": ["sup-wald", "common-trend"], "bootstrap": 39}',
    '{"panel": "breaking", "model": "y ~ x", "as_of": 1, "calibrate_to": 50, "monitor_periods": 20, "bootstrap": 79}',
    '{"panel": "three", "test": "causality", "model": "diff(y) ~ diff(x)", "to": "30", "lags": 1, "bootstrap": 19}',
    '{"design": "factor-panel", "case": "calming", "units": 5, "periods": 40, "replications": 5, "estimators": ["rdsur", "pmg"], "bootstrap": 19}',
]
# The first is killed after a checkpoint, while the others wait in the queue.
UNFINISHED = [
    '{"design": "factor-panel", "units": 100, "periods": 100, "replications": 3000, "estimators": ["rdsur"], "threads": 1}',
    '{"panel": "three", "model": "y ~ x", "to": "30", "null": 1, "bootstrap": 39}',
    '{"panel": "three", "model": "y ~ x", "method": "2sls", "system": ["y", "x", "I(x ^ 2)"], "var_order": 2}',
    '{"panel": "three", "test": "cointegration", "model": "y ~ x", "bootstrap": 19}',
    '{"design": "hsiao-wang", "periods": 50, "replications": 10}',
    '{"design": "mark-ogaki-sul", "periods": 40, "replications": 20, "estimators": ["dsur"], "leads": "auto", "bootstrap_size": true}',
    '{"panel": "ragged", "kind": "analyze", "model": "y ~ x", "time_effects": true, "bootstrap": 39}',
    '{"panel": "ragged", "model": "y ~ x", "method": "cs-ardl", "ardl": [1, 1], "mean_lags": 1, "balance": "all", "residuals": true, "bootstrap": 19}',
    '{"panel": "ragged", "model": "y ~ x", "method": "pdols", "balance": "all", "time_effects": true, "lag_rule": "bic", "bootstrap": 19}',
    '{"panel": "three", "model": "y ~ x", "to": "40", "common_trends": true, "inference": "wald", "resample": "dates", "bootstrap": 19}',
    '{"panel": "three", "test": "break", "model": "y ~ x", "to": "30", "tests": ["sup-wald", "gregory-hansen"], "lag_criterion": "aic", "bootstrap": 19}',
    '{"panel": "three", "test": "cointegration", "model": "y ~ x", "to": "30", "tests": ["westerlund-gt"], "leads": 1, "bandwidth": 2, "bootstrap": 19}',
    '{"panel": "ragged", "test": "homogeneity", "model": "diff(y) ~ diff(x)", "balance": "all", "time_effects": true, "bootstrap": 19}',
    '{"panel": "breaking", "model": "y ~ x", "as_of": 1, "calibrate_to": 45, "monitor_periods": 30, "false_alarms": 0.1, "lags": 1, "bootstrap": 79}',
    '{"design": "factor-panel", "case": "drifting", "units": 6, "periods": 50, "missing": "ends", "replications": 5, "bootstrap": 19}',
]
OTHERS = [
    ("GET", JOBS, None), ("DELETE", JOBS + "/{job}", None), ("GET", "/v1/panels/three/observations?format=csv&version=1", None),
    ("GET", "/v1/panels/none", None), ("PUT", f"{MODELS}/bad", '{"model": "y ~ x", "bogus": 1}'), ("POST", JOBS, '{"panel": "three"}'),
    ("POST", "/v1/panels/three/observations", "unit,t,y\nA,1,one\nA,2,2"), ("GET", "/v1/cluster", None), ("GET", "/healthz", None),
    ("GET", "/readyz", None), ("DELETE", f"{MODELS}/failing", None), ("DELETE", "/v1/panels/three", None),
]


def parsed(text):
    try:
        return json.loads(text)
    except ValueError:
        return text


def write_lines(path, records):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("".join(json.dumps(record, separators=(",", ":")) + "\n" for record in records))


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return str(probe.getsockname()[1])


def until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


class Server(contextlib.AbstractContextManager):
    def __init__(self, *store):
        self.url, self.job = f"http://127.0.0.1:{free_port()}", ""
        ports = ["--urls", self.url, "--silo-port", free_port(), "--gateway-port", free_port()]
        self.process = subprocess.Popen([*tool, "serve", *ports, "--running-jobs", "1", *store], stdout=subprocess.DEVNULL)
        until(self.is_ready)

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()

    def is_ready(self):
        with contextlib.suppress(OSError):
            return self.ask("GET", "/readyz")["status"] == 200

    def ask(self, method, path, body=None):
        content = body and (pathlib.Path(body[1:]).read_bytes() if body[0] == "@" else body.encode())
        try:
            response = http.open(urllib.request.Request(self.url + path.replace("{job}", self.job), content, method=method))
        except urllib.error.HTTPError as refusal:
            response = refusal
        answer = parsed(response.read().decode())
        if (method, path) == ("POST", JOBS):
            self.job = answer.get("id", self.job)
        return {"method": method, "path": path, "body": body, "status": response.status, "answer": answer}

    def get(self, path):
        return self.ask("GET", path)["answer"]

    def settle(self, model):
        until(lambda: self.get(model)["status"] in ("ready", "failed"))

    def fill(self):
        """Stores panels, models and finished jobs. Each request waits for the models that it wakes."""
        for method, path, body in WRITES:
            yield self.ask(method, path, body)
            panel = "/".join(path.split("/")[:4])
            for name in self.get(panel)["models"]:
                self.settle(f"{panel}/models/{name}")
        for job in FINISHED:
            yield self.ask("POST", JOBS, job)
            yield self.ask("GET", JOBS + "/{job}/result")
            yield self.ask("GET", JOBS + "/{job}")


def record_command(line):
    with tempfile.TemporaryDirectory() as folder:
        piped = ""
        for stage in line.split(" | "):
            run = subprocess.run([*tool, *shlex.split(stage.replace("OUT/", f"{folder}/"))], input=piped, capture_output=True, text=True)
            piped = run.stdout
        files = {file.name: file.read_text() for file in sorted(pathlib.Path(folder).iterdir())}
    return {"command": line, "code": run.returncode, "output": parsed(run.stdout), "error": run.stderr, "files": files}


def record_commands():
    lines = pathlib.Path("tests/releases/commands.txt").read_text().splitlines()
    with concurrent.futures.ThreadPoolExecutor(os.cpu_count()) as pool:
        return list(pool.map(record_command, [line for line in lines if not line.startswith("#")]))


def record_routes(folder):
    with Server("--data", folder) as server:
        yield from server.fill()
        yield from (server.ask("GET", path) for path in READS)
        metrics = server.get("/metrics").splitlines()
        yield {"metrics": sorted(line for line in metrics if line.startswith("# TYPE cointcluster_"))}
        yield from (server.ask(*request) for request in OTHERS)


def record_store(store, save):
    """Saves a store as a kill leaves it. Its server then goes on, to give the unfinished jobs' results."""
    with Server(*store) as server:
        list(server.fill())
        for method, path, body in REVISIONS:
            server.ask(method, path, body)
            until(lambda: server.get(f"{REVISED}/models/m").get("status") in ("ready", 404))
        finished = [f"{JOBS}/{job['id']}" for job in server.get(JOBS)["jobs"]]
        answers = {path: server.get(path) for path in READS + REVISED_READS + finished}
        unfinished = [server.ask("POST", JOBS, job)["answer"]["id"] for job in UNFINISHED]
        until(lambda: server.get(f"{JOBS}/{unfinished[0]}")["done"] > 0)
    save()
    with Server(*store) as server:
        answers |= {path: server.get(path) for path in (f"{JOBS}/{job}/result" for job in unfinished)}
    return [{"path": path, "answer": answer} for path, answer in answers.items()]


def record_sqlite(folder, target):
    def save():
        with contextlib.closing(sqlite3.connect(f"{folder}/cointcluster.db")) as database:
            database.execute("VACUUM INTO ?", [str(target)])

    return record_store(["--data", folder], save)


def record_postgres(folder, target):
    programs, port = glob.glob("/usr/lib/postgresql/*/bin")[0], free_port()
    owner = ["setpriv", "--reuid", "postgres", "--regid", "postgres", "--init-groups"] if os.geteuid() == 0 else []
    if owner:
        shutil.chown(folder, "postgres")
    url = f"postgres://tester@127.0.0.1:{port}/postgres"

    def run(program, *arguments):
        subprocess.run([*owner, f"{programs}/{program}", "-D", folder, *arguments], check=True, stdout=subprocess.DEVNULL, cwd=folder)

    def save():
        subprocess.run([f"{programs}/pg_dump", "--no-owner", "--file", target, url], check=True)

    run("initdb", "-U", "tester", "-A", "trust", "-E", "UTF8", "--no-locale")
    run("pg_ctl", "-o", f"-h 127.0.0.1 -p {port} -k ''", "-l", f"{folder}/log", "start")
    try:
        return record_store(["--postgres", url], save)
    finally:
        run("pg_ctl", "stop")


releases, stores = pathlib.Path("tests/data/releases", commit), pathlib.Path("tests/data/stores", f"format-{stored_format}")
stores.mkdir(exist_ok=True)
with tempfile.TemporaryDirectory() as routes, tempfile.TemporaryDirectory() as lite, tempfile.TemporaryDirectory() as postgres:
    if scope in ("all", "stores"):
        write_lines(stores / f"{commit}.db.jsonl", record_sqlite(lite, stores / f"{commit}.db"))
        write_lines(stores / f"{commit}.sql.jsonl", record_postgres(postgres, stores / f"{commit}.sql"))
    if scope in ("all", "routes"):
        write_lines(releases / "routes.jsonl", record_routes(routes))
    if scope in ("all", "commands"):
        write_lines(releases / "commands.jsonl", record_commands())
