"""Measures one peer on one workload, as measure.ts does for Kindling.

A peers' file ends with main(CONTENDERS), and is run as: FILE PEER INPUT_JSON RUNS
"""

import ctypes
import gc
import json
import os
import re
import sys
import time
from typing import Any, Callable, NamedTuple, Optional

import numpy as np

THREADS = int(os.environ["KINDLING_THREADS"])


class Contender(NamedTuple):
    """A peer with its data in memory, in the layout that suits it best."""

    run: Callable[[], Any]
    quality: Callable[[Any], float]
    version: str
    # Memory that another process takes, such as a JVM, is not measured.
    in_process: bool = True


def read_dense(path: str, features: int, order: str) -> tuple[np.ndarray, np.ndarray]:
    """The features, by rows ("C") or by columns ("F"), and the label."""
    columns = np.fromfile(path).reshape(features + 1, -1)
    return np.array(columns[:features].T, order=order), columns[features].copy()


def read_texts(path: str) -> tuple[list[str], np.ndarray]:
    with open(path) as file:
        lines = file.read().split("\n")
    return [line[2:] for line in lines], np.array([int(line[0]) for line in lines])


def read_table(spec: dict, part: str, order: str = "C") -> tuple[Any, np.ndarray]:
    """As read_dense, but a table that is to be one-hot encoded comes as a sparse matrix."""
    x, y = read_dense(spec[part], spec["features"], order)
    if not spec.get("oneHot"):
        return x, y
    from scipy import sparse

    levels = read_dense(spec["train"], spec["features"], order)[0].max(axis=0).astype(int) + 1
    rows = np.arange(len(y))
    hot = [
        sparse.csr_matrix((np.ones(len(y)), (rows, x[:, j].astype(int))), shape=(len(y), levels[j]))
        for j in spec["categorical"]
    ]
    return sparse.hstack([*hot, np.delete(x, spec["categorical"], axis=1)], format="csr"), y


def status_bytes(field: str) -> int:
    with open("/proc/self/status") as status:
        return 1024 * int(re.search(rf"{field}:\s*(\d+)", status.read()).group(1))


def watch_memory() -> Callable[[], Optional[int]]:
    if sys.platform != "linux":
        return lambda: None
    getattr(ctypes.CDLL(None), "malloc_trim", lambda _: None)(0)
    with open("/proc/self/clear_refs", "w") as refs:
        refs.write("5")
    before = status_bytes("VmRSS")
    return lambda: status_bytes("VmHWM") - before


def main(contenders: dict[str, Callable[[dict], Contender]]) -> None:
    name, spec, runs = sys.argv[1:]
    contender = contenders[name](json.loads(spec))
    measurement: dict[str, Any] = {"seconds": [], "version": contender.version}
    for run in range(int(runs)):
        gc.collect()
        growth = watch_memory() if run == 0 else None
        started = time.perf_counter()
        result = contender.run()
        measurement["seconds"].append(time.perf_counter() - started)
        if growth:
            measurement["extraBytes"] = growth() if contender.in_process else None
            measurement["quality"] = float(contender.quality(result))
        del result
    print(json.dumps(measurement))
