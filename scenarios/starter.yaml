# Every name and figure is illustrative.
format: 1
name: Starter
description: >-
  A small company with four sites on offer, three plants and three pellet suppliers, over one summer.
  Every name and figure is illustrative. Try a tighter CO₂ or social budget, and watch the leases, machines and
  suppliers change.
currency: EUR
periods: [May, June, July]
settings: {alpha: 0.8, lambda: 0.3}

products:
  - {id: lumber, price: [235, 250, 260, 280], salvage: 0.7, shortage_penalty: 2.5}
  - {id: mdf, price: [300, 325, 340, 365], salvage: 0.7, shortage_penalty: 3}
  - {id: ethanol, price: [690, 740, 780, 840], salvage: 0.7, shortage_penalty: 7}
  - {id: chips, price: 62, salvage: 0.5, shortage_penalty: 0.5}

sites:
  - {id: North Ridge, lat: 61.42, lon: 15.95, volume: 7500, lease_cost: 100000, residue_ratio: 0.2, waste_ratio: 0.3, unemployment: 0.07, economic_value: 8, development: 0.6}
  - {id: Lakeside, lat: 60.88, lon: 16.72, volume: 7000, lease_cost: 155000, residue_ratio: 0.2, waste_ratio: 0.3, unemployment: 0.05, economic_value: 7, development: 0.8}
  - {id: West Valley, lat: 60.98, lon: 15.45, volume: 7000, lease_cost: 140000, residue_ratio: 0.18, waste_ratio: 0.3, unemployment: 0.16, economic_value: 12, development: 0.25}
  - {id: South Moor, lat: 60.33, lon: 16.35, volume: 6500, lease_cost: 130000, residue_ratio: 0.2, waste_ratio: 0.28, unemployment: 0.08, economic_value: 9, development: 0.6}

machines:
  - {id: Diesel harvester, kind: harvester, owned: 2, rate: [10, 12, 13, 14], min_hours: 40, regular_hours: 160, overtime_hours: 50, regular_cost: 150, overtime_cost: 195, co2_per_hour: 75, jobs_per_hour: 0.02}
  - {id: Hybrid harvester, kind: harvester, rentable: 2, rent: 11000, rate: [12, 14, 15, 16], min_hours: 40, regular_hours: 160, overtime_hours: 40, regular_cost: 150, overtime_cost: 195, co2_per_hour: 28, jobs_per_hour: 0.02}
  - {id: Chipper, kind: chipper, owned: 1, rentable: 1, rent: 3500, rate: [3.2, 4, 4.4, 4.8], min_hours: 30, regular_hours: 150, overtime_hours: 50, regular_cost: 60, overtime_cost: 80, co2_per_hour: 26, jobs_per_hour: 0.012}

plants:
  - {id: River Sawmill, product: lumber, lat: 60.72, lon: 16.25, recovery: 0.52, capacity: 1300, unit_cost: 52, co2_per_unit: 12, energy_per_unit: 1.2, byproduct_ratio: 0.1, storage: 600, holding_cost: 1.5, extra_storage: 300, extra_storage_cost: 3, extra_capacity: 300, extra_capacity_step: 150, extra_capacity_cost: 22}
  - {id: Board Mill, product: mdf, lat: 60.58, lon: 16.8, recovery: 0.58, capacity: 1050, unit_cost: 120, co2_per_unit: 30, energy_per_unit: 4.5, storage: 400, holding_cost: 1.5}
  - {id: Biorefinery, product: ethanol, lat: 61.08, lon: 16.95, recovery: 0.24, capacity: 150, unit_cost: 310, co2_per_unit: 60, energy_per_unit: 9, storage: 200, holding_cost: 1.5, extra_capacity: 40, extra_capacity_cost: 60}

customers:
  - {id: Builders' market, product: lumber, lat: 60.55, lon: 15.55}
  - {id: Furniture works, product: mdf, lat: 60.35, lon: 17.15}
  - {id: Fuel depot, product: ethanol, lat: 61.3, lon: 16.9}
  - {id: Heating plant, product: chips, lat: 61.02, lon: 16.3}

demand:
  - {customer: Builders' market, period: May, quantity: [850, 1000, 1080, 1250]}
  - {customer: Builders' market, period: June, quantity: [1050, 1220, 1320, 1540]}
  - {customer: Builders' market, period: July, quantity: [950, 1100, 1200, 1400]}
  - {customer: Furniture works, period: May, quantity: [650, 760, 830, 960]}
  - {customer: Furniture works, period: June, quantity: [780, 900, 980, 1150]}
  - {customer: Furniture works, period: July, quantity: [700, 820, 890, 1030]}
  - {customer: Fuel depot, period: May, quantity: [100, 120, 130, 150]}
  - {customer: Fuel depot, period: June, quantity: [120, 145, 160, 185]}
  - {customer: Fuel depot, period: July, quantity: [115, 135, 150, 175]}
  - {customer: Heating plant, period: May, quantity: [750, 900, 980, 1150]}
  - {customer: Heating plant, period: June, quantity: [600, 700, 760, 900]}
  - {customer: Heating plant, period: July, quantity: [520, 620, 680, 800]}

suppliers:
  - {id: Bulk Pellets, lat: 60.15, lon: 15.2, capacity: 450, cost_per_km: 0.08, co2_per_km: 0.25, economic_value: 6, development: 0.8}
  - {id: Town Pellets, lat: 60.72, lon: 17.0, capacity: 400, cost_per_km: 0.12, co2_per_km: 0.08, economic_value: 7, development: 0.7}
  - {id: Hill Co-op, lat: 61.25, lon: 15.35, capacity: 150, cost_per_km: 0.12, co2_per_km: 0.1, economic_value: 12, development: 0.2}

supplier_tiers:
  - {supplier: Bulk Pellets, min_quantity: 30, price: 142}
  - {supplier: Bulk Pellets, min_quantity: 120, price: 132}
  - {supplier: Bulk Pellets, min_quantity: 250, price: 122}
  - {supplier: Town Pellets, min_quantity: 20, price: 155}
  - {supplier: Town Pellets, min_quantity: 100, price: 146}
  - {supplier: Hill Co-op, min_quantity: 25, price: 158}
  - {supplier: Hill Co-op, min_quantity: 80, price: 149}

trucks:
  - {cargo: logs, payload: 40, loads_per_truck: 20, owned: 4, max_hired: 6, cost_per_km: 1.9, co2_per_km: 1.7}
  - {cargo: residue, payload: 30, loads_per_truck: 20, owned: 2, cost_per_km: 1.7, co2_per_km: 1.5}
  - {cargo: byproduct, payload: 22, loads_per_truck: 20, owned: 1, cost_per_km: 1.7, co2_per_km: 1.5}
  - {cargo: lumber, payload: 45, loads_per_truck: 10, max_hired: 6, cost_per_km: 1.7, co2_per_km: 1.5}
  - {cargo: mdf, payload: 35, loads_per_truck: 12, owned: 1, max_hired: 4, cost_per_km: 1.7, co2_per_km: 1.5}
  - {cargo: ethanol, payload: 30, loads_per_truck: 20, owned: 1, cost_per_km: 1.7, co2_per_km: 1.5}
  - {cargo: chips, payload: 45, loads_per_truck: 20, owned: 1, max_hired: 2, cost_per_km: 1.7, co2_per_km: 1.5}

truck_tiers:
  - {cargo: logs, min_trucks: 1, price: 2300}
  - {cargo: logs, min_trucks: 3, price: 1950}
  - {cargo: lumber, min_trucks: 1, price: 2100}
  - {cargo: lumber, min_trucks: 4, price: 1500}
  - {cargo: mdf, min_trucks: 1, price: 2200}
  - {cargo: chips, min_trucks: 1, price: 2000}

availability:
  - {item: South Moor, period: May, share: 0.8}
