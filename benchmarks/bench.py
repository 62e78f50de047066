"""Time doubletrace against the baseline, interleaved and repeated. Use a quiet machine."""

import argparse
import sys
from collections import defaultdict
from collections.abc import Callable
from statistics import geometric_mean, median

import timers
from cases import CASES, Case
from scaling import driver_capacity
from timers import Timing

from doubletrace.prefixes.estimate import measure, sample
from doubletrace.results.layout import Cell, Table

Medians = dict[Case, dict[str, Timing]]


def medians(cases: list[Case], once: Callable[[Case], dict[str, Timing]], repeats: int) -> Medians:
    seen: dict[Case, dict[str, list[Timing]]] = {case: defaultdict(list) for case in cases}
    for repeat in range(repeats):
        for case in cases:
            print(f"round {repeat + 1} of {repeats}: {case}", file=sys.stderr)
            for name, timing in once(case).items():
                seen[case][name].append(timing)
    for case, timings in seen.items():
        if len(counts := {t.counts for each in timings.values() for t in each}) != 1:
            sys.exit(f"The counts of {case} differ: {counts}")
    return {case: {name: middle(each) for name, each in seen[case].items()} for case in cases}


def middle(timings: list[Timing]) -> Timing:
    """Median times, and the peak of memory."""
    seconds, counts, memory, disk, cpu_seconds = zip(*timings, strict=True)
    return Timing(median(seconds), counts[0], max(memory), max(disk), median(cpu_seconds))


def show(title: str, rows: list[dict[str, Cell]]) -> None:
    table = Table(list(rows[0]), [list(row.values()) for row in rows])
    print(f"\n{title}\n\n{table.text('markdown')}", end="", flush=True)


def the_set(repeats: int) -> None:
    def once(case: Case) -> dict[str, Timing]:
        timings = {"baseline": timers.baseline(case)}
        timings["search"], timings["encoding"] = timers.search_and_encoding(case)
        return timings | {"run on 1": timers.run(case, 1), "run on 2": timers.run(case, 2)}

    found = medians(CASES, once, repeats)
    show(
        "Seconds; the counts agree",
        [
            {"job": str(case), "traces": t["search"].counts[0]}
            | {name: timing.seconds for name, timing in t.items()}
            | {"peak MB": t["run on 2"].memory // 10**6}
            | {"bytes a trace": t["run on 2"].disk / t["search"].counts[0]}
            for case, t in found.items()
        ],
    )
    ratios = [
        {name: t["baseline"].seconds / t[name].seconds for name in list(t)[1:]}
        for t in found.values()
    ]
    mean = {name: geometric_mean(ratio[name] for ratio in ratios[:3]) for name in ratios[0]}
    names = [*map(str, CASES), "geometric mean of the first three"]
    show(
        "Times as fast as the baseline",
        [{"job": name, **ratio} for name, ratio in zip(names, [*ratios, mean], strict=True)],
    )


def two_cores(repeats: int) -> None:
    def once(case: Case) -> dict[str, Timing]:
        timings = {"baseline": timers.baseline(case), "run on 2": timers.run(case, 2)}
        return timings | {"two runs on 1": timers.run(case, 1, copies=2)}

    (t,) = medians([Case("prism:11")], once, repeats).values()
    row: dict[str, Cell] = {name: timing.seconds for name, timing in t.items()}
    row["times the baseline"] = t["baseline"].seconds / t["run on 2"].seconds
    row["% of side by side"] = round(50 * t["two runs on 1"].seconds / t["run on 2"].seconds)
    show("prism:11 with traces, in seconds", [row | {"peak MB": t["run on 2"].memory // 10**6}])


def growth(repeats: int) -> None:
    def once(case: Case) -> dict[str, Timing]:
        return {"search": timers.search_and_encoding(case)[0], "run": timers.run(case, 2)}

    cases = [Case(f"prism:{k}") for k in range(9, 13)] + CASES[1:3]
    found = medians(cases, once, repeats)
    show(
        "Nanoseconds a trace",
        [
            {
                "job": str(case),
                "search": round(1e9 * t["search"].seconds / t["search"].counts[0]),
                "in tasks, with Parquet": round(1e9 * t["run"].cpu_seconds / t["run"].counts[0]),
                "peak MB": t["run"].memory // 10**6,
            }
            for case, t in list(found.items())[:4]
        ],
    )
    rows: list[dict[str, Cell]] = []
    for case, t in found.items():
        estimate, run = measure(case.job, True, 2), t["run"]
        rows.append(
            {
                "job": str(case),
                "traces": estimate.classes / run.counts[0],
                "traces, by sampling alone": sample(case.job, False, 0).classes / run.counts[0],
                "CPU time": estimate.cpu_seconds / run.cpu_seconds,
                "disk": estimate.bytes / run.disk,
            }
        )
    show("The estimate over the truth", rows)


def driver(repeats: int) -> None:
    show("Workers for one driver", [driver_capacity(traces, repeats) for traces in (False, True)])


if __name__ == "__main__":
    parts = {"set": the_set, "two-cores": two_cores, "growth": growth, "driver": driver}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(parts)} (default: set)")
    parser.add_argument("--repeats", type=int, default=3)
    args = parser.parse_args()
    if not set(args.parts) <= set(parts) or args.repeats < 1:
        parser.error(f"choose from {', '.join(parts)}, with at least one repeat")
    for part in args.parts or ["set"]:
        parts[part](args.repeats)
