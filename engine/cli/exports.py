"""The files that `--excel` and `--slides` ask for."""

import os
import sys
from pathlib import Path
from typing import Any

import typer

from engine.plan import Plan
from engine.scenario.files.opening import write_whole


class Exports:
    """Checks the names at once, so that no solve is lost to a slip in them."""

    def __init__(self, source: Path, excel: Path | None, slides: Path | None) -> None:
        self._source, self._paths = source, {}
        for flag, suffix, path in (("--excel", ".xlsx", excel), ("--slides", ".pptx", slides)):
            if path is None:
                continue
            if path.suffix.lower() != suffix:
                raise typer.BadParameter(f"End the name in {suffix}.", param_hint=flag)
            if os.path.isdir(path) or not os.path.isdir(path.parent):  # noqa: PTH112  (Path's raises on a bad name)
                raise typer.BadParameter(f"Cannot write {path}. Name a file in a folder that exists.", param_hint=flag)
            if is_same_file(source, path):
                raise typer.BadParameter("It is the file being read. Choose another name.", param_hint=flag)
            self._paths[suffix] = path

    def write(self, plan: Plan | None, **studies: Any) -> None:
        if not self._paths:
            return
        if plan is None or plan.objectives is None:
            print("There is no plan, so no file was written.", file=sys.stderr)
            return
        from engine.report import files
        from engine.report.briefing import Briefing

        briefing = Briefing(plan=plan, source=plan.scenario.name or self._source.stem, **studies)
        for suffix, path in self._paths.items():
            write_whole(path, files.written(briefing, suffix))
            print(f"Wrote {path}", file=sys.stderr)


def is_same_file(source: Path, target: Path) -> bool:
    try:
        return target.samefile(source)
    except OSError:
        return False
