"""Small files as people save them, each with its right result in `files/expected.tsv`."""

import csv

import pytest

from tests.support import FILES, best, load_bytes

EXPECTED = list(csv.reader((FILES / "expected.tsv").read_text(encoding="utf-8").splitlines(), delimiter="\t"))[1:]


@pytest.mark.parametrize(("name", "result"), [(name, result) for name, _, result in EXPECTED])
def test_a_file_gives_its_score_or_its_warning(name, result):
    scenario, warnings = load_bytes((FILES / name).read_bytes())
    kind, expected = result.split(":")
    if kind == "score":
        assert best(scenario).objectives.score == pytest.approx(float(expected), abs=1e-3)
    else:
        assert any(expected in str(warning) and not warning.minor for warning in warnings)
