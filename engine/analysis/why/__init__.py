"""Questions about one plan: its lost demand, its leases, its margins, and what more would be worth."""
