"""Both methods side by side: `uv run python -m benchmarks`. Run nothing else meanwhile.

Every solve runs in a worker, as it does for users, so its time includes starting Python and building the model.
"""

import argparse
import json
from pathlib import Path

from benchmarks import report, suites


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("suites", nargs="*", metavar="SUITE", help=f"any of {', '.join(suites.ALL)}")
    parser.add_argument("--long", action="store_true", help="run the direct method too, and by default all suites")
    parser.add_argument("--out", type=Path, default=Path("benchmarks/results"), help="for runs.json")
    parser.add_argument("--reuse", action="store_true", help="take the direct method's runs from the last runs.json")
    arguments = parser.parse_args()
    if unknown := set(arguments.suites) - set(suites.ALL):
        parser.error(f"unknown suite: {', '.join(unknown)}")
    arguments.out.mkdir(parents=True, exist_ok=True)
    saved = arguments.out / "runs.json"
    earlier = [suites.Run(**run) for run in json.loads(saved.read_text())] if arguments.reuse else []
    bench = suites.Bench(arguments.long, earlier, saved)
    for name in arguments.suites or (suites.ALL if arguments.long else suites.USUAL):
        suites.ALL[name](bench)
    print(report.tables(bench.runs))


main()
