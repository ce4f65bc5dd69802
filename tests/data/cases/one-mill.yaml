# Small enough to check with a pencil: docs/model.md works it through.
format: 1
name: One mill
currency: USD
periods: [May]
settings: {alpha: 0.8, lambda: 0.2}
products:
  - {id: lumber, price: 200, salvage: 1}
sites:
  - {id: North, volume: 1000, lease_cost: 2000, unemployment: 0.1, economic_value: 10, development: 0.4}
machines:
  - {id: Harvester, kind: harvester, owned: 1, rate: [9, 13, 14, 15], regular_hours: 40, overtime_hours: 20, regular_cost: 50, overtime_cost: 80, co2_per_hour: 30, jobs_per_hour: 0.02}
plants:
  - {id: Mill, product: lumber, recovery: 0.5, capacity: 300, unit_cost: 20, co2_per_unit: 10, energy_per_unit: 1.7}
customers:
  - {id: Town, product: lumber}
demand:
  - {customer: Town, period: May, quantity: [160, 180, 200, 240]}
suppliers:
  - {id: Pellet works, capacity: 100, economic_value: 5, development: 0.2}
supplier_tiers:
  - {supplier: Pellet works, min_quantity: 1, price: 150}
  - {supplier: Pellet works, min_quantity: 20, price: 140}
trucks:
  - {cargo: logs, payload: 25, owned: 20}
  - {cargo: lumber, payload: 40, max_hired: 10}
truck_tiers:
  - {cargo: lumber, min_trucks: 1, price: 100}
  - {cargo: lumber, min_trucks: 7, price: 80}
lanes:
  - {origin: North, destination: Mill, cost: 30, co2: 20}
  - {origin: Mill, destination: Town, cost: 50, co2: 40}
  - {origin: Pellet works, destination: Mill, cost: 5}
