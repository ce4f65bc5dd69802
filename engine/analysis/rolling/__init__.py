"""Planning again as the year goes on: the next scenario, and how its plan differs from the old one."""
