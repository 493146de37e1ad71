#!/usr/bin/env python3
"""Fits one run file on the DirectRunner and on the loopback Flink cluster, and compares them.

    tests/bench/cluster.py RUN.yaml [ARGUMENT FOR BOTH FITS...]

Prints both times, each task manager's share of the solves, and the bytes that crossed a shuffle.
It also prints the task managers' live heap around the job, which JOBS=N repeats N times.
Exits with 1 if the results differ. The times mean something only on a quiet machine.
"""

import base64
import json
import os
import subprocess
import sys
import tempfile
import time
import urllib.request
from collections import Counter
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
CLUSTER = ROOT / "runners/flink/cluster"
SKYLIKE = os.environ.get("SKYLIKE", str(ROOT / "skylike"))
HTTP = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def fit(output: Path, arguments: list[str]) -> tuple[float, Any]:
    start = time.monotonic()
    subprocess.run([SKYLIKE, "fit", "--output", output, *arguments], check=True, stdout=sys.stderr)
    return time.monotonic() - start, json.loads((output / "result.json").read_text())


def rest(master: str, path: str) -> Any:
    with HTTP.open(f"http://{master}/{path}") as answer:
        return json.load(answer)


def varint(payload: str) -> int:
    return sum((byte & 127) << (7 * i) for i, byte in enumerate(base64.b64decode(payload)))


def solves_in(accumulator: str) -> int:
    """Beam prints a task's counters as JSON, each with its value in protobuf's encoding."""
    return sum(
        varint(metric["payload"])
        for metric in json.loads(accumulator).get("metrics", {}).get("attempted", [])
        if metric["labels"].get("NAME") == "solves"
    )


def work_of(master: str) -> tuple[Counter[str], int]:
    """The solves by task manager, and the bytes that tasks read from other tasks."""
    job = "jobs/" + rest(master, "jobs")["jobs"][0]["id"]
    vertices = rest(master, job)["vertices"]
    solves: Counter[str] = Counter()
    for vertex in vertices:
        if "Solve" in vertex["name"]:
            path = f"{job}/vertices/{vertex['id']}"
            tasks = rest(master, path)["subtasks"]
            for task in rest(master, path + "/subtasks/accumulators")["subtasks"]:
                for accumulator in task["user-accumulators"]:
                    manager = tasks[task["subtask"]]["taskmanager-id"]
                    solves[manager] += solves_in(accumulator["value"])
    return solves, sum(vertex["metrics"]["read-bytes"] for vertex in vertices)


def live_heap(cluster: Path) -> str:
    """Of each task manager. The first collection only ages what is softly reachable."""
    time.sleep(3)
    sizes = []
    for file in sorted(cluster.glob("taskmanager-*.pid")):
        jcmd = ["jcmd", file.read_text().strip()]
        subprocess.run([*jcmd, "GC.run"], check=True, stdout=subprocess.DEVNULL)
        total = subprocess.check_output([*jcmd, "GC.class_histogram"], text=True).split()[-1]
        sizes.append(f"{int(total) / 1e6:.0f} MB")
    return " and ".join(sizes)


def main(arguments: list[str]) -> int:
    # Both builds happen before any clock starts.
    for runner in ("DirectRunner", "FlinkRunner"):
        subprocess.run([ROOT / "skylike", "--class-path", f"--runner={runner}"], check=True,
                       stdout=subprocess.DEVNULL)
    with tempfile.TemporaryDirectory() as name:
        work = Path(name)
        direct_seconds, direct = fit(work / "direct", arguments)
        master = subprocess.check_output([CLUSTER, "start", work / "cluster"], text=True).strip()
        try:
            print(f"live heap      {live_heap(work / 'cluster')} at the start", flush=True)
            on_flink = [*arguments, "--runner=FlinkRunner", f"--flinkMaster={master}"]
            identical = True
            for job in range(1, int(os.environ.get("JOBS", "1")) + 1):
                flink_seconds, flink = fit(work / f"flink-{job}", on_flink)
                identical = identical and flink == direct
                print(f"live heap      {live_heap(work / 'cluster')} after job {job}", flush=True)
            solves, shuffled = work_of(master)
        finally:
            subprocess.run([CLUSTER, "stop", work / "cluster"], check=True)

    print(f"pixels         {flink['pixels']}")
    print(f"DirectRunner   {direct_seconds:.0f} s")
    print(f"cluster        {flink_seconds:.0f} s, {flink['solver']['kernels']} kernels")
    for number, count in enumerate(solves.values(), 1):
        total = flink["solver"]["solves"]
        print(f"task manager {number} {count} of {total} solves, {count / total:.0%}")
    print(f"shuffled       {shuffled / 1e6:.2f} MB")
    print(f"result.json    {'identical' if identical else 'DIFFERENT'}")
    return 0 if identical else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]) if sys.argv[1:] else __doc__)
