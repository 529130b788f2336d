"""Reads Google Benchmark's JSON for benchmarks named SUITE/WORKLOAD/SIZE/LIBRARY."""

import json
from dataclasses import dataclass


@dataclass(frozen=True)
class Result:
    workload: str
    size: int
    library: str
    milliseconds: float  # of processor time, but by the clock in the suite on threads
    counters: dict[str, float]


def parse(text: str) -> list[Result]:
    """Keeps the fastest of each benchmark's repetitions, since noise only ever adds time."""
    fastest: dict[str, Result] = {}
    for row in json.loads(text)["benchmarks"]:
        if row.get("error_occurred"):
            raise SystemExit(f"{row['name']}: {row['error_message']}")
        name = row["run_name"]
        time = row["real_time" if name.startswith("threads/") else "cpu_time"]
        if row["run_type"] == "iteration" and (name not in fastest or time < fastest[name].milliseconds):
            _, workload, size, library = name.split("/")
            counters = {key: value for key, value in row.items()
                        if key.startswith("by_") or key in ("signs", "constructions", "peak_bytes", "check_ratio")}
            fastest[name] = Result(workload, int(size), library, time, counters)
    return sorted(fastest.values(), key=lambda result: (result.workload, result.size, result.library))
