"""`forestplan import`. The files in `imports/` have their right results in `imports/expected.tsv`."""

import csv
import shlex

import openpyxl
import pytest

from engine.cli import main
from engine.scenario import load
from tests.support import ROOT, best, forestplan

IMPORTS = ROOT / "tests" / "data" / "imports"
BASE = IMPORTS / "base-lanes.yaml"
EXPECTED = list(csv.DictReader((IMPORTS / "expected.tsv").read_text(encoding="utf-8").splitlines(), delimiter="\t"))


@pytest.fixture
def run(monkeypatch, capsys, tmp_path):
    """In this process. Gives the exit status, the standard error, and the scenario that was written or None."""

    def command(table, file, *flags, into=BASE):
        if isinstance(file, str):
            (tmp_path / "table.csv").write_text(file.replace("|", "\n"), encoding="utf-8")
            file = tmp_path / "table.csv"
        out = tmp_path / "out.yaml"
        monkeypatch.setattr("sys.argv", ["forestplan", "import", *map(str, (into, table, file, out, *flags))])
        with pytest.raises(SystemExit) as end:
            main()
        return end.value.code, capsys.readouterr().err, load(out) if out.exists() else None

    return command


@pytest.mark.parametrize("case", EXPECTED, ids=lambda case: case["file"])
def test_a_file_gives_its_right_result(run, case):
    flags, (kind, expected) = shlex.split(case["flags"]), case["right"].split(":")
    status, printed, scenario = run(case["table"], IMPORTS / case["file"], *flags, into=IMPORTS / case["into"])
    assert (status, scenario is None) == ((2, True) if kind == "error" else (0, False))
    if kind == "score":
        assert best(scenario).objectives.score == pytest.approx(float(expected), abs=0.01)
    else:
        assert any(line.startswith(f"{kind}: ") and expected in line for line in printed.splitlines())


def test_a_first_stand_without_distances_is_named_and_the_rest_is_read(run):
    _, printed, scenario = run("lanes", IMPORTS / "empty-first-row-a.csv")
    assert '"A" has no figures' in printed
    assert [(lane.origin, lane.km) for lane in scenario.lanes] == [("B", 54), ("B", 69)]


@pytest.mark.parametrize(
    ("table", "file", "flags", "cause"),
    [
        ("site s2", "id|A", [], 'Did you mean "sites"?'),
        ("sites", IMPORTS / "absent.csv", [], "Cannot read"),
        ("sites", "", [], "This is empty"),
        ("sites", "Stand,volume|A,1", [], 'with --column "HEADING=id"'),
        ("sites", "id,Vol|A,1", ["--column", "Vol"], "as HEADING=FIELD"),
        ("sites", "id,Vol|A,1", ["--column", "Vol=volum"], 'Did you mean "volume"?'),
        ("sites", "id,Vol|A,1", ["--column", "Vil=volume"], 'no column "Vil". It has id, Vol.'),
        ("sites", "id,volume|A,1", ["--sheet", "x"], "It is no workbook"),
        ("sites", "id,volume|B,1|A,-5", [], "cell B3 (A), volume = -5"),
        ("sites", "id,lease_cost|C,5", [], "row 2 (C), volume"),
        ("sites", "id,volume|a,1|a,2", [], "cell A3"),
    ],
)
def test_bad_input_names_its_cause_and_writes_nothing(run, table, file, flags, cause):
    status, printed, scenario = run(table, file, *flags)
    assert (status, scenario) == (2, None)
    assert cause in printed


def test_a_file_of_headings_alone_is_warned_of(run):
    _, printed, scenario = run("sites", "id,volume")
    assert ("no rows below the headings" in printed, scenario) == (True, load(BASE))


def test_columns_are_named_skipped_and_cleared(run):
    flags = ["--column", "Bestånd=Name", "--column", "Total CCF=volume", "--column", "cut_cost=", "--clear-blanks"]
    _, printed, scenario = run("Sites", "Bestånd,Total CCF,lease_cost,cut_cost|A,50,,99", *flags)
    assert [(s.volume, s.lease_cost, s.cut_cost) for s in scenario.sites] == [(141.584233, 0, 10), (200, 500, 10)]
    assert "converted from CCF" in printed


def test_a_workbooks_sheet_is_chosen_or_named(run, tmp_path):
    book = openpyxl.Workbook()
    for sheet, volume in ((book.active, 1), (book.create_sheet("June"), 2)):
        sheet.append(["id", "volume"])
        sheet.append(["A", volume])
    book.save(path := tmp_path / "stands.xlsx")
    _, printed, scenario = run("sites", path)
    assert (scenario.sites[0].volume, 'so "Sheet" is read' in printed) == (1, True)
    assert run("sites", path, "--sheet", "June")[2].sites[0].volume == 2


def test_the_command_writes_a_workbook_and_spares_what_it_reads(tmp_path):
    out, file = tmp_path / "next.xlsx", IMPORTS / "same-stand-a.csv"
    result = forestplan("import", BASE, "sites", file, out)
    assert (result.returncode, result.stdout.splitlines()[0]) == (0, "sites: 0 added, 2 changed, 0 deleted")
    assert forestplan("import", out, "sites", IMPORTS / "blank-keeps-a.csv", out).returncode == 2
    assert [site.volume for site in load(out).sites] == [135, 185]
