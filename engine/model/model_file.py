"""The whole model as an LP or MPS file, for another solver. Its optimum is the best score."""

import re
import tempfile
import unicodedata
from collections import Counter
from pathlib import Path
from typing import Any

import pyomo.repn.plugins

from engine.model.build import build
from engine.scenario import Scenario
from engine.scenario.chain import standing_costs
from engine.scenario.problems import shown

_COMMENTS = {".lp": "\\", ".mps": "*"}
_LONGEST = 40  # of one id: most solvers take names of 255 characters


def model_file(scenario: Scenario, suffix: str) -> bytes:
    """Names are like `flow(Stand_1,Pulp_mill,pulpwood,May)`. Comments at the top list the ids that were respelled."""
    pyomo.repn.plugins.load()
    model, names = build(scenario).pyomo, _Names()
    model.name = "forestplan"
    model.score.expr = model.score.expr - standing_costs(scenario)
    with tempfile.TemporaryDirectory() as folder:
        model.write(str(path := Path(folder) / f"model{suffix}"), io_options={"labeler": names.label})
        content = path.read_bytes()
    respelled = [f"{word} is {shown(text)}" for text, word in names.words.items() if word != text.replace(" ", "_")]
    notes = [f"Maximise the score of scenario version {scenario.version}", *respelled]
    return "".join(f"{_COMMENTS[suffix]} {note}\n" for note in notes).encode() + content


class _Names:
    """Each id gets a word of its own, in the characters that every solver reads."""

    def __init__(self) -> None:
        self.words: dict[str, str] = {}
        self._uses: Counter[str] = Counter()

    def label(self, component: Any) -> str:
        family, key = component.parent_component().local_name, component.index()
        if key is None:
            return str(family)
        return f"{family}({','.join(self._word(str(part)) for part in (key if isinstance(key, tuple) else (key,)))})"

    def _word(self, text: str) -> str:
        if text not in self.words:
            letters = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
            word = re.sub(r"[^A-Za-z0-9.]+", "_", letters)[:_LONGEST]
            self._uses[word] += 1
            self.words[text] = word + f"#{self._uses[word]}" * (self._uses[word] > 1)
        return self.words[text]
