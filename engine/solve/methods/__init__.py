"""For each kind of scenario, which bounds and heuristics run, and in what order."""
