"""The model as a file, read back by a solver that knows nothing of forestplan."""

import json

import highspy
import pytest
import yaml
from pytest import approx

from engine.model.model_file import model_file
from engine.scenario import load, set_values
from tests.support import CASES, ONE_MILL, OPERATIONS, OPTIMA, best, forestplan, tiny

COMPANIES = yaml.safe_load((OPERATIONS / "optima.yaml").read_text())
PROVEN = [(CASES / f"{name}.yaml", score) for name, score in OPTIMA.items() if score == "infeasible"]
PROVEN += [(OPERATIONS / f"{name}.yaml", score) for name, score in list(COMPANIES.items())[:3]]


def solved(path):
    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("mip_rel_gap", 0)
    assert highs.readModel(str(path)) != highspy.HighsStatus.kError
    highs.run()
    if highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
        return "infeasible", {}
    return highs.getObjectiveValue(), dict(zip(highs.getLp().col_names_, highs.getSolution().col_value, strict=True))


@pytest.mark.parametrize("suffix", [".lp", ".mps"])
@pytest.mark.parametrize(("source", "score"), PROVEN, ids=[path.stem for path, _ in PROVEN])
def test_the_files_optimum_is_the_best_score(tmp_path, source, score, suffix):
    (path := tmp_path / f"model{suffix}").write_bytes(model_file(load(source), suffix))
    assert solved(path)[0] == approx(score, abs=1e-3)


@pytest.mark.parametrize("suffix", [".lp", ".mps"])
def test_any_ids_get_names_of_their_own_and_standing_costs_count(tmp_path, suffix):
    ids = ["Åsen 1", "Asen-1", "Бор", "Лес", "a,b) <= 3", "x" * 200, "x" * 199]
    scenario = set_values(tiny(sites={name: {} for name in ids}), {"settings.overhead": 77})
    (path := tmp_path / f"model{suffix}").write_bytes(model_file(scenario, suffix))
    score, values = solved(path)
    assert score == approx(best(scenario).objectives.score)
    assert {"lease(Asen_1)", "lease(Asen_1#2)", "lease(_#2)"} < values.keys()
    assert all(name.isascii() and len(name) < 100 for name in values)
    assert " _#2 is Лес\n" in path.read_text("utf-8")


def test_the_command_writes_the_changed_model_and_then_solves_it(tmp_path):
    asked = ("solve", ONE_MILL, "--set", "settings.overhead=100", "--json", "--gap", 0, "--write-model")
    plan = json.loads(forestplan(*asked, tmp_path / "Model.MPS").stdout)
    score, values = solved((tmp_path / "Model.MPS").rename(tmp_path / "read.mps"))
    assert (score, values["flow(North,Mill,logs,May)"]) == approx((plan["objectives"]["score"], 460))
    refused = forestplan(*asked, tmp_path / "model.txt")
    assert (refused.returncode, "End the name in .mps or .lp" in refused.stderr) == (2, True)
