"""The `forestplan` command."""

import io
import sys

from engine.cli.commands import BAD_INPUT, cli
from engine.cli.output import print_problems
from engine.scenario import ScenarioError


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a Windows pipe would otherwise fail on "CO₂" or a Persian name
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        cli(prog_name="forestplan")
    except ScenarioError as error:
        print_problems("error", error.problems, sys.stderr)
        sys.exit(BAD_INPUT)
