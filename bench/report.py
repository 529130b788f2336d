"""Prints a suite's results as a Markdown table. usage: report.py RESULTS.json"""

import sys
from pathlib import Path

from results import parse


def figure(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def main(path: str) -> None:
    results = parse(Path(path).read_text())
    print("| workload | size | ms | peak MB | peers, ms | fastest peer / ours | checker / ours |")
    print("|---|--:|--:|--:|---|--:|--:|")
    for ours in (result for result in results if result.library == "perturb"):
        peers = [r for r in results if (r.workload, r.size) == (ours.workload, ours.size) and r is not ours]
        times = ", ".join(f"{peer.library} {figure(peer.milliseconds)}" for peer in peers)
        ratio = figure(min(peer.milliseconds for peer in peers) / ours.milliseconds) if peers else ""
        checker = figure(ours.counters["check_ratio"]) if "check_ratio" in ours.counters else ""
        print(f"| {ours.workload} | {ours.size:,} | {figure(ours.milliseconds)} "
              f"| {ours.counters['peak_bytes'] / 1e6:.0f} | {times} | {ratio} | {checker} |")


if __name__ == "__main__":
    main(sys.argv[1])
