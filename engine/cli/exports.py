"""The files that `--excel`, `--slides`, `--geopackage` and `--write-model` ask for."""

import os
import sys
from pathlib import Path
from typing import Any

import typer

from engine.plan import Plan
from engine.report.packs import Pack
from engine.scenario import Scenario, limits
from engine.scenario.files.opening import write_whole


class Exports:
    """Checks the names at once, so that no solve is lost to a slip in them."""

    def __init__(
        self,
        source: Path,
        excel: Path | None,
        slides: Path | None,
        template: Path | None = None,
        geopackage: Path | None = None,
        *,
        pack: Pack | None = None,
    ) -> None:
        if pack and excel is None:
            raise typer.BadParameter("Add --excel OUT, to name its workbook.", param_hint="--pack")
        self._source, self._paths, self._pack = source, {}, pack
        asked = ("--excel", ".xlsx", excel), ("--slides", ".pptx", slides), ("--geopackage", ".gpkg", geopackage)
        for flag, suffix, path in asked:
            if path is not None:
                self._paths[checked_target(path, source, flag, suffix)] = path
        self._template = _template(template, slides) if template else None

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
            write_whole(path, files.written(briefing, suffix, self._template, self._pack))
            print(f"Wrote {path}", file=sys.stderr)


def checked_target(path: Path, source: Path, flag: str, *suffixes: str) -> str:
    """The suffix of a file that can be written."""
    if path.suffix.lower() not in suffixes:
        raise typer.BadParameter(f"End the name in {' or '.join(suffixes)}.", param_hint=flag)
    if os.path.isdir(path) or not os.path.isdir(path.parent):  # noqa: PTH112  (Path's raises on a bad name)
        raise typer.BadParameter(f"Cannot write {path}. Name a file in a folder that exists.", param_hint=flag)
    if is_same_file(source, path):
        raise typer.BadParameter("It is the file being read. Choose another name.", param_hint=flag)
    return path.suffix.lower()


def write_model(scenario: Scenario, source: Path, target: Path) -> None:
    from engine.model.model_file import model_file

    write_whole(target, model_file(scenario, checked_target(target, source, "--write-model", ".mps", ".lp")))
    print(f"Wrote {target}", file=sys.stderr)


def _template(path: Path, slides: Path | None) -> bytes:
    from engine.report import files

    if slides is None:
        raise typer.BadParameter("Add --slides OUT, to name the deck that uses it.", param_hint="--template")
    if is_same_file(path, slides):
        raise typer.BadParameter("It is the template. Choose another name.", param_hint="--slides")
    try:
        with path.open("rb") as file:
            content = file.read(limits.TEMPLATE_BYTES + 1)
    except OSError as error:
        raise typer.BadParameter(f"Cannot read {path}: {error.strerror}.", param_hint="--template") from None
    files.check_template(content)
    return content


def is_same_file(source: Path, target: Path) -> bool:
    try:
        return target.samefile(source)
    except OSError:
        return False
