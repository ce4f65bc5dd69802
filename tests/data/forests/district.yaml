# Every name and figure is illustrative.
format: 1
name: District
description: >-
  Forty stands in three valleys, three crews that move between them, one sawmill and two contracts, from winter to
  midsummer. The April thaw closes most roads, and wet stands can be cut only while frozen. Every name and figure is
  illustrative.
currency: EUR
periods: [Jan, Feb, Mar, Apr, May, Jun]
settings: {alpha: 0.8, lambda: 0.3, whole_loads: false}

assortments:
  - {id: pine sawlog}
  - {id: spruce sawlog}
  - {id: pulpwood}

products:
  - {id: lumber, price: [240, 258, 272, 295], salvage: 0.8, shortage_penalty: 2.5}
  - {id: pine sawlog, price: [84, 90, 98], salvage: 0.8}
  - {id: spruce sawlog, price: [88, 95, 103], salvage: 0.8}
  - {id: pulpwood, price: [47, 51, 55], salvage: 0.8}
  - {id: byproduct, price: 48, unit: t, salvage: 0.8, shortage_penalty: 0.5}

sites:
  - {id: Alder Brook, lat: 61.319, lon: 15.422, volume: 1510, lease_cost: 5310, cut_cost: 27, storage: 1060, holding_cost: 0.9, unemployment: 0.1, economic_value: 10, development: 0.7}
  - {id: Aspen Rise, lat: 61.679, lon: 14.907, volume: 490, lease_cost: 2190, cut_cost: 27, storage: 340, holding_cost: 0.9, unemployment: 0.06, economic_value: 10, development: 0.35}
  - {id: Badger Hill, lat: 61.486, lon: 15.475, volume: 1260, lease_cost: 5060, cut_cost: 29, storage: 880, holding_cost: 0.9, unemployment: 0.14, economic_value: 10, development: 0.5}
  - {id: Bear Ridge, lat: 61.571, lon: 15.619, volume: 1240, lease_cost: 5540, cut_cost: 32, storage: 870, holding_cost: 0.9, unemployment: 0.14, economic_value: 10, development: 0.5}
  - {id: Beaver Dam, lat: 61.633, lon: 15.060, volume: 1050, lease_cost: 5490, cut_cost: 34, storage: 740, holding_cost: 0.9, unemployment: 0.06, economic_value: 10, development: 0.35}
  - {id: Birch Hollow, lat: 61.666, lon: 14.918, volume: 510, lease_cost: 2530, cut_cost: 27, storage: 360, holding_cost: 0.9, unemployment: 0.06, economic_value: 10, development: 0.35}
  - {id: Black Tarn, lat: 61.399, lon: 15.413, volume: 710, lease_cost: 2730, cut_cost: 28, storage: 500, holding_cost: 0.9, unemployment: 0.1, economic_value: 10, development: 0.7}
  - {id: Boulder Field, lat: 61.583, lon: 15.599, volume: 600, lease_cost: 3160, cut_cost: 32, storage: 420, holding_cost: 0.9, unemployment: 0.14, economic_value: 10, development: 0.5}
  - {id: Cairn Top, lat: 61.380, lon: 15.441, volume: 580, lease_cost: 2330, cut_cost: 34, storage: 410, holding_cost: 0.9, unemployment: 0.1, economic_value: 10, development: 0.7}
  - {id: Charcoal Pit, lat: 61.525, lon: 15.766, volume: 640, lease_cost: 3650, cut_cost: 29, storage: 450, holding_cost: 0.9, unemployment: 0.14, economic_value: 10, development: 0.5}
  - {id: Church Wood, lat: 61.361, lon: 15.165, volume: 1170, lease_cost: 5260, cut_cost: 32, storage: 820, holding_cost: 0.9, unemployment: 0.1, economic_value: 10, development: 0.7, lease: always}
  - {id: Cloudberry Bog, lat: 61.617, lon: 15.792, volume: 1200, lease_cost: 5730, cut_cost: 35, storage: 840, holding_cost: 0.9, unemployment: 0.14, economic_value: 10, development: 0.5}
  - {id: Cold Spring, lat: 61.321, lon: 15.136, volume: 370, lease_cost: 1760, cut_cost: 29, storage: 260, holding_cost: 0.9, unemployment: 0.1, economic_value: 10, development: 0.7}
  - {id: Crane Marsh, lat: 61.640, lon: 14.887, volume: 1490, lease_cost: 5590, cut_cost: 33, storage: 1040, holding_cost: 0.9, unemployment: 0.06, economic_value: 10, development: 0.35}
  - {id: Crow Heath, lat: 61.331, lon: 15.295, volume: 990, lease_cost: 5410, cut_cost: 34, storage: 690, holding_cost: 0.9, unemployment: 0.1, economic_value: 10, development: 0.7}
  - {id: Deer Leap, lat: 61.489, lon: 15.439, volume: 300, lease_cost: 1970, cut_cost: 35, storage: 210, holding_cost: 0.9, unemployment: 0.14, economic_value: 10, development: 0.5}
  - {id: Eagle Crag, lat: 61.476, lon: 15.751, volume: 550, lease_cost: 2720, cut_cost: 29, storage: 380, holding_cost: 0.9, unemployment: 0.14, economic_value: 10, development: 0.5}
  - {id: Elk Meadow, lat: 61.452, lon: 15.398, volume: 1120, lease_cost: 4300, cut_cost: 30, storage: 780, holding_cost: 0.9, unemployment: 0.1, economic_value: 10, development: 0.7}
  - {id: Fern Gully, lat: 61.345, lon: 15.340, volume: 1310, lease_cost: 5330, cut_cost: 32, storage: 920, holding_cost: 0.9, unemployment: 0.1, economic_value: 10, development: 0.7}
  - {id: Fox Glen, lat: 61.472, lon: 15.429, volume: 470, lease_cost: 2360, cut_cost: 32, storage: 330, holding_cost: 0.9, unemployment: 0.1, economic_value: 10, development: 0.7}
  - {id: Grouse Moor, lat: 61.492, lon: 15.730, volume: 1240, lease_cost: 5040, cut_cost: 33, storage: 870, holding_cost: 0.9, unemployment: 0.14, economic_value: 10, development: 0.5}
  - {id: Hare Field, lat: 61.648, lon: 15.092, volume: 970, lease_cost: 4570, cut_cost: 34, storage: 680, holding_cost: 0.9, unemployment: 0.06, economic_value: 10, development: 0.35}
  - {id: Heather Bank, lat: 61.628, lon: 15.595, volume: 1090, lease_cost: 5670, cut_cost: 30, storage: 760, holding_cost: 0.9, unemployment: 0.14, economic_value: 10, development: 0.5}
  - {id: Juniper Flat, lat: 61.610, lon: 15.453, volume: 640, lease_cost: 3370, cut_cost: 34, storage: 450, holding_cost: 0.9, unemployment: 0.14, economic_value: 10, development: 0.5}
  - {id: Long Mire, lat: 61.552, lon: 15.762, volume: 610, lease_cost: 3280, cut_cost: 27, storage: 430, holding_cost: 0.9, unemployment: 0.14, economic_value: 10, development: 0.5}
  - {id: Lynx Rock, lat: 61.321, lon: 15.369, volume: 950, lease_cost: 4360, cut_cost: 34, storage: 660, holding_cost: 0.9, unemployment: 0.1, economic_value: 10, development: 0.7}
  - {id: Mill Stream, lat: 61.631, lon: 15.149, volume: 1310, lease_cost: 6820, cut_cost: 34, storage: 920, holding_cost: 0.9, unemployment: 0.06, economic_value: 10, development: 0.35, lease: always}
  - {id: Moss Fen, lat: 61.605, lon: 15.623, volume: 600, lease_cost: 2600, cut_cost: 35, storage: 420, holding_cost: 0.9, unemployment: 0.14, economic_value: 10, development: 0.5}
  - {id: Old Croft, lat: 61.552, lon: 15.028, volume: 1160, lease_cost: 4150, cut_cost: 30, storage: 810, holding_cost: 0.9, unemployment: 0.06, economic_value: 10, development: 0.35}
  - {id: Otter Bay, lat: 61.555, lon: 15.038, volume: 740, lease_cost: 3830, cut_cost: 28, storage: 520, holding_cost: 0.9, unemployment: 0.06, economic_value: 10, development: 0.35}
  - {id: Owl Wood, lat: 61.623, lon: 14.989, volume: 540, lease_cost: 2330, cut_cost: 32, storage: 380, holding_cost: 0.9, unemployment: 0.06, economic_value: 10, development: 0.35}
  - {id: Pine Heath, lat: 61.403, lon: 15.222, volume: 1100, lease_cost: 5910, cut_cost: 28, storage: 770, holding_cost: 0.9, unemployment: 0.1, economic_value: 10, development: 0.7}
  - {id: Raven Cliff, lat: 61.666, lon: 15.172, volume: 1250, lease_cost: 6370, cut_cost: 31, storage: 880, holding_cost: 0.9, unemployment: 0.06, economic_value: 10, development: 0.35}
  - {id: Rowan Slope, lat: 61.604, lon: 15.500, volume: 710, lease_cost: 3900, cut_cost: 31, storage: 500, holding_cost: 0.9, unemployment: 0.14, economic_value: 10, development: 0.5}
  - {id: Sandy Esker, lat: 61.630, lon: 15.212, volume: 810, lease_cost: 3360, cut_cost: 29, storage: 570, holding_cost: 0.9, unemployment: 0.06, economic_value: 10, development: 0.35}
  - {id: Stone Bridge, lat: 61.698, lon: 15.099, volume: 680, lease_cost: 3260, cut_cost: 30, storage: 480, holding_cost: 0.9, unemployment: 0.06, economic_value: 10, development: 0.35}
  - {id: Summer Farm, lat: 61.706, lon: 15.055, volume: 400, lease_cost: 1900, cut_cost: 34, storage: 280, holding_cost: 0.9, unemployment: 0.06, economic_value: 10, development: 0.35}
  - {id: Tar Kiln, lat: 61.551, lon: 15.691, volume: 1310, lease_cost: 7000, cut_cost: 32, storage: 920, holding_cost: 0.9, unemployment: 0.14, economic_value: 10, development: 0.5}
  - {id: Willow Ford, lat: 61.388, lon: 15.131, volume: 1910, lease_cost: 8770, cut_cost: 33, storage: 1340, holding_cost: 0.9, unemployment: 0.1, economic_value: 10, development: 0.7}
  - {id: Wolf Pass, lat: 61.487, lon: 15.233, volume: 730, lease_cost: 2740, cut_cost: 31, storage: 510, holding_cost: 0.9, unemployment: 0.1, economic_value: 10, development: 0.7}

yields:
  - {site: Alder Brook, assortment: pine sawlog, share: 0.35}
  - {site: Alder Brook, assortment: spruce sawlog, share: 0.21}
  - {site: Alder Brook, assortment: pulpwood, share: 0.44}
  - {site: Aspen Rise, assortment: pine sawlog, share: 0.06}
  - {site: Aspen Rise, assortment: spruce sawlog, share: 0.48}
  - {site: Aspen Rise, assortment: pulpwood, share: 0.46}
  - {site: Badger Hill, assortment: pine sawlog, share: 0.2}
  - {site: Badger Hill, assortment: spruce sawlog, share: 0.49}
  - {site: Badger Hill, assortment: pulpwood, share: 0.31}
  - {site: Bear Ridge, assortment: pine sawlog, share: 0.14}
  - {site: Bear Ridge, assortment: spruce sawlog, share: 0.44}
  - {site: Bear Ridge, assortment: pulpwood, share: 0.42}
  - {site: Beaver Dam, assortment: pine sawlog, share: 0.18}
  - {site: Beaver Dam, assortment: spruce sawlog, share: 0.45}
  - {site: Beaver Dam, assortment: pulpwood, share: 0.37}
  - {site: Birch Hollow, assortment: pine sawlog, share: 0.19}
  - {site: Birch Hollow, assortment: spruce sawlog, share: 0.51}
  - {site: Birch Hollow, assortment: pulpwood, share: 0.3}
  - {site: Black Tarn, assortment: pine sawlog, share: 0.16}
  - {site: Black Tarn, assortment: spruce sawlog, share: 0.48}
  - {site: Black Tarn, assortment: pulpwood, share: 0.36}
  - {site: Boulder Field, assortment: pine sawlog, share: 0.15}
  - {site: Boulder Field, assortment: spruce sawlog, share: 0.57}
  - {site: Boulder Field, assortment: pulpwood, share: 0.28}
  - {site: Cairn Top, assortment: pine sawlog, share: 0.52}
  - {site: Cairn Top, assortment: spruce sawlog, share: 0.08}
  - {site: Cairn Top, assortment: pulpwood, share: 0.4}
  - {site: Charcoal Pit, assortment: pine sawlog, share: 0.47}
  - {site: Charcoal Pit, assortment: spruce sawlog, share: 0.23}
  - {site: Charcoal Pit, assortment: pulpwood, share: 0.3}
  - {site: Church Wood, assortment: pine sawlog, share: 0.17}
  - {site: Church Wood, assortment: spruce sawlog, share: 0.51}
  - {site: Church Wood, assortment: pulpwood, share: 0.32, opening_stock: 120}
  - {site: Cloudberry Bog, assortment: pine sawlog, share: 0.13}
  - {site: Cloudberry Bog, assortment: spruce sawlog, share: 0.47}
  - {site: Cloudberry Bog, assortment: pulpwood, share: 0.4}
  - {site: Cold Spring, assortment: pine sawlog, share: 0.42}
  - {site: Cold Spring, assortment: spruce sawlog, share: 0.27}
  - {site: Cold Spring, assortment: pulpwood, share: 0.31}
  - {site: Crane Marsh, assortment: pine sawlog, share: 0.2}
  - {site: Crane Marsh, assortment: spruce sawlog, share: 0.48}
  - {site: Crane Marsh, assortment: pulpwood, share: 0.32}
  - {site: Crow Heath, assortment: pine sawlog, share: 0.37}
  - {site: Crow Heath, assortment: spruce sawlog, share: 0.2}
  - {site: Crow Heath, assortment: pulpwood, share: 0.43}
  - {site: Deer Leap, assortment: pine sawlog, share: 0.47}
  - {site: Deer Leap, assortment: spruce sawlog, share: 0.14}
  - {site: Deer Leap, assortment: pulpwood, share: 0.39}
  - {site: Eagle Crag, assortment: pine sawlog, share: 0.16}
  - {site: Eagle Crag, assortment: spruce sawlog, share: 0.45}
  - {site: Eagle Crag, assortment: pulpwood, share: 0.39}
  - {site: Elk Meadow, assortment: pine sawlog, share: 0.1}
  - {site: Elk Meadow, assortment: spruce sawlog, share: 0.5}
  - {site: Elk Meadow, assortment: pulpwood, share: 0.4}
  - {site: Fern Gully, assortment: pine sawlog, share: 0.38}
  - {site: Fern Gully, assortment: spruce sawlog, share: 0.23}
  - {site: Fern Gully, assortment: pulpwood, share: 0.39}
  - {site: Fox Glen, assortment: pine sawlog, share: 0.1}
  - {site: Fox Glen, assortment: spruce sawlog, share: 0.6}
  - {site: Fox Glen, assortment: pulpwood, share: 0.3}
  - {site: Grouse Moor, assortment: pine sawlog, share: 0.51}
  - {site: Grouse Moor, assortment: spruce sawlog, share: 0.07}
  - {site: Grouse Moor, assortment: pulpwood, share: 0.42}
  - {site: Hare Field, assortment: pine sawlog, share: 0.47}
  - {site: Hare Field, assortment: spruce sawlog, share: 0.14}
  - {site: Hare Field, assortment: pulpwood, share: 0.39}
  - {site: Heather Bank, assortment: pine sawlog, share: 0.5}
  - {site: Heather Bank, assortment: spruce sawlog, share: 0.22}
  - {site: Heather Bank, assortment: pulpwood, share: 0.28}
  - {site: Juniper Flat, assortment: pine sawlog, share: 0.14}
  - {site: Juniper Flat, assortment: spruce sawlog, share: 0.4}
  - {site: Juniper Flat, assortment: pulpwood, share: 0.46}
  - {site: Long Mire, assortment: pine sawlog, share: 0.1}
  - {site: Long Mire, assortment: spruce sawlog, share: 0.58}
  - {site: Long Mire, assortment: pulpwood, share: 0.32}
  - {site: Lynx Rock, assortment: pine sawlog, share: 0.08}
  - {site: Lynx Rock, assortment: spruce sawlog, share: 0.61}
  - {site: Lynx Rock, assortment: pulpwood, share: 0.31}
  - {site: Mill Stream, assortment: pine sawlog, share: 0.16}
  - {site: Mill Stream, assortment: spruce sawlog, share: 0.46}
  - {site: Mill Stream, assortment: pulpwood, share: 0.38, opening_stock: 120}
  - {site: Moss Fen, assortment: pine sawlog, share: 0.24}
  - {site: Moss Fen, assortment: spruce sawlog, share: 0.4}
  - {site: Moss Fen, assortment: pulpwood, share: 0.36}
  - {site: Old Croft, assortment: pine sawlog, share: 0.47}
  - {site: Old Croft, assortment: spruce sawlog, share: 0.12}
  - {site: Old Croft, assortment: pulpwood, share: 0.41}
  - {site: Otter Bay, assortment: pine sawlog, share: 0.09}
  - {site: Otter Bay, assortment: spruce sawlog, share: 0.51}
  - {site: Otter Bay, assortment: pulpwood, share: 0.4}
  - {site: Owl Wood, assortment: pine sawlog, share: 0.07}
  - {site: Owl Wood, assortment: spruce sawlog, share: 0.63}
  - {site: Owl Wood, assortment: pulpwood, share: 0.3}
  - {site: Pine Heath, assortment: pine sawlog, share: 0.09}
  - {site: Pine Heath, assortment: spruce sawlog, share: 0.56}
  - {site: Pine Heath, assortment: pulpwood, share: 0.35}
  - {site: Raven Cliff, assortment: pine sawlog, share: 0.53}
  - {site: Raven Cliff, assortment: spruce sawlog, share: 0.07}
  - {site: Raven Cliff, assortment: pulpwood, share: 0.4}
  - {site: Rowan Slope, assortment: pine sawlog, share: 0.25}
  - {site: Rowan Slope, assortment: spruce sawlog, share: 0.47}
  - {site: Rowan Slope, assortment: pulpwood, share: 0.28}
  - {site: Sandy Esker, assortment: pine sawlog, share: 0.48}
  - {site: Sandy Esker, assortment: spruce sawlog, share: 0.23}
  - {site: Sandy Esker, assortment: pulpwood, share: 0.29}
  - {site: Stone Bridge, assortment: pine sawlog, share: 0.51}
  - {site: Stone Bridge, assortment: spruce sawlog, share: 0.12}
  - {site: Stone Bridge, assortment: pulpwood, share: 0.37}
  - {site: Summer Farm, assortment: pine sawlog, share: 0.2}
  - {site: Summer Farm, assortment: spruce sawlog, share: 0.49}
  - {site: Summer Farm, assortment: pulpwood, share: 0.31}
  - {site: Tar Kiln, assortment: pine sawlog, share: 0.21}
  - {site: Tar Kiln, assortment: spruce sawlog, share: 0.45}
  - {site: Tar Kiln, assortment: pulpwood, share: 0.34}
  - {site: Willow Ford, assortment: pine sawlog, share: 0.1}
  - {site: Willow Ford, assortment: spruce sawlog, share: 0.46}
  - {site: Willow Ford, assortment: pulpwood, share: 0.44}
  - {site: Wolf Pass, assortment: pine sawlog, share: 0.4}
  - {site: Wolf Pass, assortment: spruce sawlog, share: 0.26}
  - {site: Wolf Pass, assortment: pulpwood, share: 0.34}

machines:
  - {id: North crew, kind: harvester, owned: 1, rate: [14.5, 17, 19.5], min_hours: 40, regular_hours: 150, overtime_hours: 30, regular_cost: 200, overtime_cost: 275, co2_per_hour: 72, jobs_per_hour: 0.02, moves: true, move_hours: 4, move_cost: 450}
  - {id: South crew, kind: harvester, owned: 1, rate: [13, 15.5, 18], min_hours: 40, regular_hours: 150, overtime_hours: 30, regular_cost: 195, overtime_cost: 270, co2_per_hour: 52, jobs_per_hour: 0.02, moves: true, move_hours: 4, move_cost: 450}
  - {id: Contractor, kind: harvester, rentable: 1, rent: 4000, rate: [14, 17, 20], min_hours: 40, regular_hours: 160, regular_cost: 215, co2_per_hour: 85, jobs_per_hour: 0.02, moves: true, move_hours: 4, move_cost: 600}

# Steep and stony stands are slow, and flat ones quick.
site_rates:
  - {site: Boulder Field, factor: 0.8}
  - {site: Cairn Top, factor: 0.8}
  - {site: Crow Heath, factor: 1.15}
  - {site: Eagle Crag, factor: 0.8}
  - {site: Elk Meadow, factor: 1.15}
  - {site: Fern Gully, factor: 0.8}
  - {site: Hare Field, factor: 1.15}
  - {site: Heather Bank, factor: 1.15}
  - {site: Juniper Flat, factor: 1.15}
  - {site: Lynx Rock, factor: 0.8}
  - {site: Pine Heath, factor: 1.15}
  - {site: Raven Cliff, factor: 0.8}
  - {site: Rowan Slope, factor: 0.8}
  - {site: Sandy Esker, factor: 1.15}
  - {site: Wolf Pass, factor: 0.8}

placements:
  - {machine: North crew, site: Church Wood, period: Jan, hours: 20}

plants:
  - {id: District Sawmill, product: lumber, lat: 61.49, lon: 15.36, recovery: 0.5, capacity: 850, unit_cost: 48, co2_per_unit: 20, energy_per_unit: 1.2, byproduct_ratio: 0.3, storage: 1800, holding_cost: 1.2}

intakes:
  - {plant: District Sawmill, cargo: pine sawlog, recovery: 0.48, opening_stock: 200}
  - {plant: District Sawmill, cargo: spruce sawlog, recovery: 0.52, opening_stock: 200}

customers:
  - {id: River Pulp, product: pulpwood, lat: 61.36, lon: 16.20}
  - {id: Valley Boards, product: pulpwood, lat: 61.16, lon: 14.95}
  - {id: Lakeside Sawmill, product: pine sawlog, lat: 61.80, lon: 15.75}
  - {id: Timber Merchant, product: lumber, lat: 61.15, lon: 15.85}
  - {id: Town Heating, product: byproduct, lat: 61.68, lon: 16.10}

demand:
  - {customer: River Pulp, period: Jan, quantity: 1250, price: 54, committed: 1000, penalty: 18}
  - {customer: River Pulp, period: Feb, quantity: 1250, price: 54, committed: 1000, penalty: 18}
  - {customer: River Pulp, period: Mar, quantity: 1250, price: 54, committed: 1000, penalty: 18}
  - {customer: River Pulp, period: Apr, quantity: 1250, price: 54, committed: 1000, penalty: 18}
  - {customer: River Pulp, period: May, quantity: 1250, price: 54, committed: 1000, penalty: 18}
  - {customer: River Pulp, period: Jun, quantity: 1250, price: 54, committed: 1000, penalty: 18}
  - {customer: Valley Boards, period: Jan, quantity: [400, 450, 500]}
  - {customer: Valley Boards, period: Feb, quantity: [400, 450, 500]}
  - {customer: Valley Boards, period: Mar, quantity: [400, 450, 500]}
  - {customer: Valley Boards, period: Apr, quantity: [400, 450, 500]}
  - {customer: Valley Boards, period: May, quantity: [400, 450, 500]}
  - {customer: Valley Boards, period: Jun, quantity: [400, 450, 500]}
  - {customer: Lakeside Sawmill, period: Jan, quantity: [560, 620, 680], price: [88, 94, 100], committed: 430, penalty: 20}
  - {customer: Lakeside Sawmill, period: Feb, quantity: [560, 620, 680], price: [88, 94, 100], committed: 430, penalty: 20}
  - {customer: Lakeside Sawmill, period: Mar, quantity: [560, 620, 680], price: [88, 94, 100], committed: 430, penalty: 20}
  - {customer: Lakeside Sawmill, period: Apr, quantity: [560, 620, 680], price: [88, 94, 100], committed: 430, penalty: 20}
  - {customer: Lakeside Sawmill, period: May, quantity: [560, 620, 680], price: [88, 94, 100], committed: 430, penalty: 20}
  - {customer: Lakeside Sawmill, period: Jun, quantity: [560, 620, 680], price: [88, 94, 100], committed: 430, penalty: 20}
  - {customer: Lakeside Sawmill, period: Jan, product: spruce sawlog, quantity: [340, 380, 420]}
  - {customer: Lakeside Sawmill, period: Feb, product: spruce sawlog, quantity: [340, 380, 420]}
  - {customer: Lakeside Sawmill, period: Mar, product: spruce sawlog, quantity: [340, 380, 420]}
  - {customer: Lakeside Sawmill, period: Apr, product: spruce sawlog, quantity: [340, 380, 420]}
  - {customer: Lakeside Sawmill, period: May, product: spruce sawlog, quantity: [340, 380, 420]}
  - {customer: Lakeside Sawmill, period: Jun, product: spruce sawlog, quantity: [340, 380, 420]}
  - {customer: Timber Merchant, period: Jan, quantity: [580, 650, 720]}
  - {customer: Timber Merchant, period: Feb, quantity: [610, 680, 750]}
  - {customer: Timber Merchant, period: Mar, quantity: [680, 760, 840]}
  - {customer: Timber Merchant, period: Apr, quantity: [720, 800, 880]}
  - {customer: Timber Merchant, period: May, quantity: [760, 840, 920]}
  - {customer: Timber Merchant, period: Jun, quantity: [760, 840, 920]}
  - {customer: Town Heating, period: Jan, quantity: 260}
  - {customer: Town Heating, period: Feb, quantity: 250}
  - {customer: Town Heating, period: Mar, quantity: 220}
  - {customer: Town Heating, period: Apr, quantity: 180}
  - {customer: Town Heating, period: May, quantity: 120}
  - {customer: Town Heating, period: Jun, quantity: 80}

suppliers:
  - {id: Town Pellets, lat: 61.62, lon: 16.25, capacity: 80, cost_per_km: 0.12, co2_per_km: 0.08, economic_value: 6, development: 0.8}
  - {id: Hill Pellets, lat: 61.80, lon: 14.85, capacity: 50, cost_per_km: 0.12, co2_per_km: 0.08, economic_value: 6, development: 0.3}
  - {id: Forest Owners, lat: 61.32, lon: 14.80, cargo: spruce sawlog, capacity: 400, cost_per_km: 0.09, co2_per_km: 0.05, economic_value: 8, development: 0.4}

supplier_tiers:
  - {supplier: Town Pellets, min_quantity: 5, price: 168}
  - {supplier: Town Pellets, min_quantity: 55, price: 158}
  - {supplier: Hill Pellets, min_quantity: 5, price: 160}
  - {supplier: Forest Owners, min_quantity: 40, price: 92}
  - {supplier: Forest Owners, min_quantity: 200, price: 86}

trucks:
  - {cargo: logs, payload: 42, loads_per_truck: 45, owned: 2, max_hired: 3, cost_per_km: 2.6, co2_per_km: 2.4}
  - {cargo: lumber, payload: 55, haulier: true, cost_per_km: 3.2, co2_per_km: 2.2}
  - {cargo: byproduct, payload: 30, haulier: true, cost_per_km: 3.2, co2_per_km: 2.2}

truck_tiers:
  - {cargo: logs, min_trucks: 1, price: 3200}
  - {cargo: logs, min_trucks: 2, price: 2900}

availability:
  - {item: Alder Brook, period: Apr, road_closed: true}
  - {item: Aspen Rise, period: Apr, road_closed: true}
  - {item: Badger Hill, period: Apr, road_closed: true}
  - {item: Bear Ridge, period: Apr, road_closed: true}
  - {item: Beaver Dam, period: Apr, share: 0, road_closed: true}
  - {item: Beaver Dam, period: May, share: 0}
  - {item: Beaver Dam, period: Jun, share: 0}
  - {item: Black Tarn, period: Apr, share: 0, road_closed: true}
  - {item: Black Tarn, period: May, share: 0}
  - {item: Black Tarn, period: Jun, share: 0}
  - {item: Charcoal Pit, period: Apr, road_closed: true}
  - {item: Cloudberry Bog, period: Apr, share: 0, road_closed: true}
  - {item: Cloudberry Bog, period: May, share: 0}
  - {item: Cloudberry Bog, period: Jun, share: 0}
  - {item: Cold Spring, period: Apr, road_closed: true}
  - {item: Crane Marsh, period: Apr, share: 0, road_closed: true}
  - {item: Crane Marsh, period: May, share: 0}
  - {item: Crane Marsh, period: Jun, share: 0}
  - {item: Deer Leap, period: Apr, road_closed: true}
  - {item: Elk Meadow, period: Apr, road_closed: true}
  - {item: Fern Gully, period: Apr, road_closed: true}
  - {item: Fox Glen, period: Apr, road_closed: true}
  - {item: Hare Field, period: Apr, road_closed: true}
  - {item: Heather Bank, period: Apr, road_closed: true}
  - {item: Long Mire, period: Apr, share: 0, road_closed: true}
  - {item: Long Mire, period: May, share: 0}
  - {item: Long Mire, period: Jun, share: 0}
  - {item: Lynx Rock, period: Apr, road_closed: true}
  - {item: Mill Stream, period: Apr, road_closed: true}
  - {item: Moss Fen, period: Apr, share: 0, road_closed: true}
  - {item: Moss Fen, period: May, share: 0}
  - {item: Moss Fen, period: Jun, share: 0}
  - {item: Owl Wood, period: Apr, road_closed: true}
  - {item: Pine Heath, period: Apr, road_closed: true}
  - {item: Raven Cliff, period: Apr, road_closed: true}
  - {item: Rowan Slope, period: Apr, road_closed: true}
  - {item: Sandy Esker, period: Apr, road_closed: true}
  - {item: Stone Bridge, period: Apr, road_closed: true}
  - {item: Willow Ford, period: Apr, road_closed: true}
  - {item: Wolf Pass, period: Apr, road_closed: true}
