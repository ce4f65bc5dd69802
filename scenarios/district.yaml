# Every name and figure is illustrative.
format: 1
name: District
description: >-
  Forty stands in three valleys, from winter to midsummer. Three crews cut them in one go, for one sawmill and for buyers
  who are reached by truck or from a railhead. The April thaw closes the forest roads, and wet stands can be cut only
  while frozen. Every name, figure and shape is illustrative.
currency: EUR
periods: [Jan, Feb, Mar, Apr, May, Jun]
settings: {alpha: 0.8, lambda: 0.3, whole_loads: false, one_go: true, overhead: 42000, first_day: 2027-01-01, period_length: month}

assortments:
  - {id: pine sawlog, stock_value: 72, downgrade: pulpwood}
  - {id: spruce sawlog, stock_value: 76, downgrade: pulpwood}
  - {id: pulpwood, stock_value: 38}

products:
  - {id: lumber, price: [275, 293, 307, 330], salvage: 0.8, shortage_penalty: 2.5}
  - {id: pine sawlog, price: [84, 90, 98], salvage: 0.8}
  - {id: spruce sawlog, price: [88, 95, 103], salvage: 0.8}
  - {id: pulpwood, price: [47, 51, 55], salvage: 0.8}
  - {id: byproduct, price: 48, unit: t, salvage: 0.8, shortage_penalty: 0.5}

sites:
  - {id: Alder Brook, group: South Valley, road: Cairn spur, lat: 61.4830, lon: 15.3625, area: 11.5, volume: 1510, lease_cost: 5310, cut_cost: 27, storage: 1060, holding_cost: 0.9, unemployment: 0.1, economic_value: 10, development: 0.7}
  - {id: Aspen Rise, group: North Valley, lat: 61.4984, lon: 15.2860, area: 3.4, volume: 490, lease_cost: 2190, cut_cost: 27, storage: 340, holding_cost: 0.9, unemployment: 0.06, economic_value: 10, development: 0.35}
  - {id: Badger Hill, group: East Valley, road: East road, lat: 61.5047, lon: 15.3730, area: 9.7, volume: 1260, lease_cost: 5060, cut_cost: 29, storage: 880, holding_cost: 0.9, unemployment: 0.14, economic_value: 10, development: 0.5, cut_by: Mar}
  - {id: Bear Ridge, group: East Valley, road: Ridge spur, lat: 61.5206, lon: 15.4017, area: 10.3, volume: 1240, lease_cost: 5540, cut_cost: 32, storage: 870, holding_cost: 0.9, unemployment: 0.14, economic_value: 10, development: 0.5}
  - {id: Beaver Dam, group: North Valley, road: North road, lat: 61.5152, lon: 15.3008, area: 8.3, volume: 1050, lease_cost: 5490, cut_cost: 34, storage: 740, holding_cost: 0.9, unemployment: 0.06, economic_value: 10, development: 0.35}
  - {id: Birch Hollow, group: North Valley, lat: 61.4988, lon: 15.2953, area: 3.6, volume: 510, lease_cost: 2530, cut_cost: 27, storage: 360, holding_cost: 0.9, unemployment: 0.06, economic_value: 10, development: 0.35}
  - {id: Black Tarn, group: South Valley, road: South road, lat: 61.4825, lon: 15.2937, area: 5.9, volume: 710, lease_cost: 2730, cut_cost: 28, storage: 500, holding_cost: 0.9, unemployment: 0.1, economic_value: 10, development: 0.7}
  - {id: Boulder Field, group: East Valley, road: Ridge spur, lat: 61.5222, lon: 15.3971, area: 5.5, volume: 600, lease_cost: 3160, cut_cost: 32, storage: 420, holding_cost: 0.9, unemployment: 0.14, economic_value: 10, development: 0.5}
  - {id: Cairn Top, group: South Valley, road: Cairn spur, lat: 61.4807, lon: 15.3818, area: 3.9, volume: 580, lease_cost: 2330, cut_cost: 34, storage: 410, holding_cost: 0.9, unemployment: 0.1, economic_value: 10, development: 0.7}
  - {id: Charcoal Pit, group: East Valley, road: East road, lat: 61.5096, lon: 15.3948, area: 5.0, volume: 640, lease_cost: 3650, cut_cost: 29, storage: 450, holding_cost: 0.9, unemployment: 0.14, economic_value: 10, development: 0.5}
  - {id: Church Wood, group: South Valley, lat: 61.4989, lon: 15.3268, area: 10.3, volume: 1170, lease_cost: 5260, cut_cost: 32, storage: 820, holding_cost: 0.9, unemployment: 0.1, economic_value: 10, development: 0.7, lease: always}
  - {id: Cloudberry Bog, group: East Valley, road: East road, lat: 61.5114, lon: 15.4150, area: 8.3, volume: 1200, lease_cost: 5730, cut_cost: 35, storage: 840, holding_cost: 0.9, unemployment: 0.14, economic_value: 10, development: 0.5}
  - {id: Cold Spring, group: South Valley, road: South road, lat: 61.4822, lon: 15.3071, area: 2.7, volume: 370, lease_cost: 1760, cut_cost: 29, storage: 260, holding_cost: 0.9, unemployment: 0.1, economic_value: 10, development: 0.7}
  - {id: Crane Marsh, group: North Valley, road: North road, lat: 61.5132, lon: 15.2869, area: 12.4, volume: 1490, lease_cost: 5590, cut_cost: 33, storage: 1040, holding_cost: 0.9, unemployment: 0.06, economic_value: 10, development: 0.35}
  - {id: Crow Heath, group: South Valley, lat: 61.4975, lon: 15.3638, area: 9.1, volume: 990, lease_cost: 5410, cut_cost: 34, storage: 690, holding_cost: 0.9, unemployment: 0.1, economic_value: 10, development: 0.7}
  - {id: Deer Leap, group: East Valley, road: East road, lat: 61.5059, lon: 15.3798, area: 2.3, volume: 300, lease_cost: 1970, cut_cost: 35, storage: 210, holding_cost: 0.9, unemployment: 0.14, economic_value: 10, development: 0.5}
  - {id: Eagle Crag, group: East Valley, road: East road, lat: 61.5090, lon: 15.4135, area: 5.2, volume: 550, lease_cost: 2720, cut_cost: 29, storage: 380, holding_cost: 0.9, unemployment: 0.14, economic_value: 10, development: 0.5}
  - {id: Elk Meadow, group: South Valley, road: South road, lat: 61.4860, lon: 15.3289, area: 7.5, volume: 1120, lease_cost: 4300, cut_cost: 30, storage: 780, holding_cost: 0.9, unemployment: 0.1, economic_value: 10, development: 0.7}
  - {id: Fern Gully, group: South Valley, road: Cairn spur, lat: 61.4865, lon: 15.3598, area: 8.8, volume: 1310, lease_cost: 5330, cut_cost: 32, storage: 920, holding_cost: 0.9, unemployment: 0.1, economic_value: 10, development: 0.7}
  - {id: Fox Glen, group: South Valley, road: South road, lat: 61.4846, lon: 15.3195, area: 3.6, volume: 470, lease_cost: 2360, cut_cost: 32, storage: 330, holding_cost: 0.9, unemployment: 0.1, economic_value: 10, development: 0.7}
  - {id: Grouse Moor, group: East Valley, lat: 61.4973, lon: 15.3906, area: 9.7, volume: 1240, lease_cost: 5040, cut_cost: 33, storage: 870, holding_cost: 0.9, unemployment: 0.14, economic_value: 10, development: 0.5}
  - {id: Hare Field, group: North Valley, road: North road, lat: 61.5176, lon: 15.2827, area: 7.6, volume: 970, lease_cost: 4570, cut_cost: 34, storage: 680, holding_cost: 0.9, unemployment: 0.06, economic_value: 10, development: 0.35}
  - {id: Heather Bank, group: East Valley, road: Ridge spur, lat: 61.5189, lon: 15.3884, area: 7.6, volume: 1090, lease_cost: 5670, cut_cost: 30, storage: 760, holding_cost: 0.9, unemployment: 0.14, economic_value: 10, development: 0.5}
  - {id: Juniper Flat, group: East Valley, lat: 61.4951, lon: 15.3979, area: 4.7, volume: 640, lease_cost: 3370, cut_cost: 34, storage: 450, holding_cost: 0.9, unemployment: 0.14, economic_value: 10, development: 0.5}
  - {id: Long Mire, group: East Valley, road: East road, lat: 61.5108, lon: 15.4032, area: 4.1, volume: 610, lease_cost: 3280, cut_cost: 27, storage: 430, holding_cost: 0.9, unemployment: 0.14, economic_value: 10, development: 0.5}
  - {id: Lynx Rock, group: South Valley, road: Cairn spur, lat: 61.4843, lon: 15.3764, area: 7.9, volume: 950, lease_cost: 4360, cut_cost: 34, storage: 660, holding_cost: 0.9, unemployment: 0.1, economic_value: 10, development: 0.7}
  - {id: Mill Stream, group: North Valley, road: North road, lat: 61.5052, lon: 15.3179, area: 11.2, volume: 1310, lease_cost: 6820, cut_cost: 34, storage: 920, holding_cost: 0.9, unemployment: 0.06, economic_value: 10, development: 0.35, lease: always}
  - {id: Moss Fen, group: East Valley, road: Ridge spur, lat: 61.5179, lon: 15.3924, area: 4.8, volume: 600, lease_cost: 2600, cut_cost: 35, storage: 420, holding_cost: 0.9, unemployment: 0.14, economic_value: 10, development: 0.5}
  - {id: Old Croft, group: North Valley, lat: 61.4995, lon: 15.3077, area: 10.0, volume: 1160, lease_cost: 4150, cut_cost: 30, storage: 810, holding_cost: 0.9, unemployment: 0.06, economic_value: 10, development: 0.35}
  - {id: Otter Bay, group: North Valley, lat: 61.5010, lon: 15.3426, area: 5.6, volume: 740, lease_cost: 3830, cut_cost: 28, storage: 520, holding_cost: 0.9, unemployment: 0.06, economic_value: 10, development: 0.35}
  - {id: Owl Wood, group: North Valley, road: North road, lat: 61.5114, lon: 15.3079, area: 4.2, volume: 540, lease_cost: 2330, cut_cost: 32, storage: 380, holding_cost: 0.9, unemployment: 0.06, economic_value: 10, development: 0.35}
  - {id: Pine Heath, group: South Valley, road: South road, lat: 61.4904, lon: 15.3354, area: 8.1, volume: 1100, lease_cost: 5910, cut_cost: 28, storage: 770, holding_cost: 0.9, unemployment: 0.1, economic_value: 10, development: 0.7}
  - {id: Raven Cliff, group: North Valley, road: Raven spur, lat: 61.5213, lon: 15.3389, area: 11.8, volume: 1250, lease_cost: 6370, cut_cost: 31, storage: 880, holding_cost: 0.9, unemployment: 0.06, economic_value: 10, development: 0.35}
  - {id: Rowan Slope, group: East Valley, road: Ridge spur, lat: 61.5137, lon: 15.3841, area: 5.0, volume: 710, lease_cost: 3900, cut_cost: 31, storage: 500, holding_cost: 0.9, unemployment: 0.14, economic_value: 10, development: 0.5}
  - {id: Sandy Esker, group: North Valley, road: Raven spur, lat: 61.5128, lon: 15.3266, area: 7.2, volume: 810, lease_cost: 3360, cut_cost: 29, storage: 570, holding_cost: 0.9, unemployment: 0.06, economic_value: 10, development: 0.35}
  - {id: Stone Bridge, group: North Valley, road: Raven spur, lat: 61.5167, lon: 15.3300, area: 5.9, volume: 680, lease_cost: 3260, cut_cost: 30, storage: 480, holding_cost: 0.9, unemployment: 0.06, economic_value: 10, development: 0.35}
  - {id: Summer Farm, group: North Valley, road: Raven spur, lat: 61.5173, lon: 15.3377, area: 3.5, volume: 400, lease_cost: 1900, cut_cost: 34, storage: 280, holding_cost: 0.9, unemployment: 0.06, economic_value: 10, development: 0.35}
  - {id: Tar Kiln, group: East Valley, lat: 61.4968, lon: 15.4068, area: 11.3, volume: 1310, lease_cost: 7000, cut_cost: 32, storage: 920, holding_cost: 0.9, unemployment: 0.14, economic_value: 10, development: 0.5}
  - {id: Willow Ford, group: South Valley, road: South road, lat: 61.4797, lon: 15.3073, area: 15.5, volume: 1910, lease_cost: 8770, cut_cost: 33, storage: 1340, holding_cost: 0.9, unemployment: 0.1, economic_value: 10, development: 0.7}
  - {id: Wolf Pass, group: South Valley, lat: 61.4970, lon: 15.2963, area: 6.3, volume: 730, lease_cost: 2740, cut_cost: 31, storage: 510, holding_cost: 0.9, unemployment: 0.1, economic_value: 10, development: 0.7}

# The valleys' roads are there already, and a spur must be built. Stands without a road lie beside the public one.
roads:
  - {id: North road}
  - {id: East road}
  - {id: South road}
  - {id: Raven spur, cost: 4200, joins: North road}
  - {id: Ridge spur, cost: 24000, joins: East road}
  - {id: Cairn spur, cost: 3600, joins: South road}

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
  - {id: North crew, kind: harvester, owned: 1, rate: [14.5, 17, 19.5], min_hours: 40, regular_hours: 125, overtime_hours: 20, regular_cost: 200, overtime_cost: 275, co2_per_hour: 72, jobs_per_hour: 0.02, moves: true, move_hours: 4, move_cost: 350, lat: 61.72, lon: 15.36, travel_cost: 0.4, max_km: 33, start_site: Mill Stream, fixed_cost: 5000}
  - {id: South crew, kind: harvester, owned: 1, rate: [13, 15.5, 18], min_hours: 40, regular_hours: 125, overtime_hours: 20, regular_cost: 195, overtime_cost: 270, co2_per_hour: 52, jobs_per_hour: 0.02, moves: true, move_hours: 4, move_cost: 350, lat: 61.28, lon: 15.33, travel_cost: 0.4, max_km: 33, start_site: Church Wood, fixed_cost: 5000}
  - {id: Contractor, kind: harvester, rentable: 1, rent: 1500, rate: [14, 17, 20], min_hours: 40, regular_hours: 160, regular_cost: 215, co2_per_hour: 85, jobs_per_hour: 0.02, moves: true, move_hours: 4, move_cost: 600, lat: 61.55, lon: 15.8, travel_cost: 0.4}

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
  - {machine: South crew, site: Church Wood, period: Jan, hours: 20}

plants:
  - {id: District Sawmill, product: lumber, lat: 61.46, lon: 15.02, recovery: 0.5, capacity: 850, unit_cost: 48, co2_per_unit: 20, energy_per_unit: 1.2, byproduct_ratio: 0.3, storage: 1800, holding_cost: 1.2, fixed_cost: 18000}

terminals:
  - {id: Railhead, lat: 61.4915, lon: 15.432, storage: 1500, holding_cost: 0.4, handling_cost: 1.2, fixed_cost: 400, open: auto}

intakes:
  - {plant: District Sawmill, cargo: pine sawlog, recovery: 0.48, opening_stock: 200}
  - {plant: District Sawmill, cargo: spruce sawlog, recovery: 0.52, opening_stock: 200}
  - {plant: Railhead, cargo: pulpwood}

customers:
  - {id: River Pulp, product: pulpwood, lat: 61.33, lon: 16.85}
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
  - {cargo: logs, payload: 42, loads_per_truck: 45, owned: 3, max_hired: 3, cost_per_km: 2.6, co2_per_km: 2.4}
  - {cargo: lumber, payload: 55, haulier: true, cost_per_km: 3.2, co2_per_km: 2.2}
  - {cargo: byproduct, payload: 30, haulier: true, cost_per_km: 3.2, co2_per_km: 2.2}

truck_tiers:
  - {cargo: logs, min_trucks: 1, price: 3200}
  - {cargo: logs, min_trucks: 2, price: 2900}

lanes:
  - {origin: Railhead, destination: River Pulp, payload: 625, cost: 1700, co2: 450, max_loads: 2}

quotas:
  - {id: Allowable cut, measure: cut, most: 23000}
  - {id: Board mill contract, measure: delivered, place: Valley Boards, cargo: pulpwood, least: 1500, penalty: 15}
  - {id: Safety stock, measure: stock, place: District Sawmill, least: 400, penalty: 40}

availability:
  - {item: North road, period: Apr, road_closed: true}
  - {item: East road, period: Apr, road_closed: true}
  - {item: South road, period: Apr, road_closed: true}
  - {item: Beaver Dam, period: Apr, share: 0}
  - {item: Beaver Dam, period: May, share: 0}
  - {item: Beaver Dam, period: Jun, share: 0}
  - {item: Black Tarn, period: Apr, share: 0}
  - {item: Black Tarn, period: May, share: 0}
  - {item: Black Tarn, period: Jun, share: 0}
  - {item: Cloudberry Bog, period: Apr, share: 0}
  - {item: Cloudberry Bog, period: May, share: 0}
  - {item: Cloudberry Bog, period: Jun, share: 0}
  - {item: Crane Marsh, period: Apr, share: 0}
  - {item: Crane Marsh, period: May, share: 0}
  - {item: Crane Marsh, period: Jun, share: 0}
  - {item: Long Mire, period: Apr, share: 0}
  - {item: Long Mire, period: May, share: 0}
  - {item: Long Mire, period: Jun, share: 0}
  - {item: Moss Fen, period: Apr, share: 0}
  - {item: Moss Fen, period: May, share: 0}
  - {item: Moss Fen, period: Jun, share: 0}

# The stands' polygons and the roads' lines, as encoded polylines.
shapes:
  sites:
    Alder Brook: wmgvJolx|AfEnG~DnBwAb_@_EdLcEEwCwMdBkUd@gO~AwB
    Aspen Rise: ugjvJwdh|A}EnAqA}OnAwIbDS`@l@~@~Te@jA
    Badger Hill: whkvJmvy|AZpKgD|MwMeIuAqLn@aPt@a@f@lArN~Ev@|C
    Bear Ridge: wcovJi~~|AtCiVhHcAfE`GzDtRqHfM}EiDkAaLY@Mp@j@zGkFuG
    Beaver Dam: stmvJevj|AyDuEaBoHSmInE}Q`FdF|CrEiBjWuDjF
    Birch Hollow: unjvJs{i|A}BkBk@mRxBuEjDJLr@MzGJnQgCB
    Black Tarn: magvJwvi|AoFdHwCcHkAyNJiI`Dk@xGjI`@fHTd@k@rE
    Boulder Field: kynvJgd~|Aq@rFgDrFcDeBqAoKv@eH|BgL~DrExAfO
    Cairn Top: m~fvJuu{|AxA\`DjFi@bK{DtEaEAO}FdDmQTU
    Charcoal Pit: splvJaj~|AzD~I_B`RiEbFeAkDk@mNf@uLvDuA
    Church Wood: mwjvJ{cq|AlJgCpDrUYnTeGvEsCoCwCya@AmBl@{B
    Cloudberry Bog: swlvJeca}AeDjAcFuDc@mOlAyOjAuHpF`HnAvQb@vMqAtB
    Cold Spring: ycgvJihl|AcFcBe@iH`BwFvDiCh@xAJtEeA~M
    Crane Marsh: ifmvJmsi|A`CdDhBjRGlHmAzSqOqDBaYhBqGf@uHdF_D
    Crow Heath: '{djvJerx|AzE~ZaAzPuG|FyCgNNoZT{EnFeC'
    Deer Leap: '{}kvJqd{|AdBwArBhFRlHiA|FoCSq@uP\sB'
    Eagle Crag: _qlvJm}a}AxGfCCnMSlE{DxI_CaDiAm[bCoA
    Elk Meadow: ghhvJ}kq|AhImBdGdNAtHuCdQ{DiHsDgLcAoFCqH
    Fern Gully: sfhvJciv|AmCgFEyK`E_OnDmBfGBQdPiAtGiEtJi@rBuCy@
    Fox Glen: epgvJktn|A{C_AwDiCcAsJrCoFtBwAnDnSa@tF
    Grouse Moor: k~ivJsg||AkHC_CmGiBmSjF{PnHzBXdY_@xO
    Hare Field: c|mvJqpg|AeAbIwHgCmDeL~B}QrD}EhF`HBlEcDhUT`@VUxBoNDnI
    Heather Bank: qenvJm}{|AgEyAwGcHAwW~FkAxJnYwCpK
    Juniper Flat: iwivJ{__}A~CvJ@bMYjEsDrGkAwGk@_AH}QPgGfC}A
    Long Mire: e}lvJa{~|Ae@oGSeOvCeFdCwCr@dEu@xXaFrC
    Lynx Rock: _pgvJusy|AwE~CaCcBi@oSrAkHjDaLnErE`BhCaA|GkBdT
    Mill Stream: epkvJwno|ArDpPa@bJwBlJ_If@iGoCo@iUPaBfCWjEyBjE{El@A
    Moss Fen: mlnvJgu}|A|AeChErCtBvEGxO_CbF{IeWdA}E
    Old Croft: '}ojvJs_l|AkE{CsF}ObD}TdEaDhCp@x@bEtAn]cErI'
    Otter Bay: '{wjvJ}~r|AuBnCoD_Oy@uM|CcLrEtALfN_@jT'
    Owl Wood: u|lvJgjm|AlDlFPxGyAtKcFfAuBmGAu@lAsGfDmK
    Pine Heath: euhvJeqq|AeG}@{E}PzA}JpHkKbDvQv@dIgCfN
    Raven Cliff: convJgqr|A_EjJ}ATsHm@}AeJm@kS|HyPzKfW@lCuFyJe@\H~@pGdL@vD
    Rowan Slope: cemvJeb||ApAvKyDlL_EmA_EkGFaKdLcAx@e@
    Sandy Esker: kqmvJmup|A~IyJrH|LVnHuHxOkDiJiEcP
    Stone Bridge: '{vmvJyzp|A_CdGuETiBkIKaK~@_I~BuFhCtJfCnME`D'
    Summer Farm: oinvJ{yr|AvBeBrE_BzBlKcCbLk@~@uC}GyA{Bg@qG
    Tar Kiln: ibjvJal_}AsEGoCkOdCcNp@mHhGwGtElEj@vCo@fFeBb[iEjB
    Willow Ford: uxfvJetm|AjJnQbBvW{DxOoM_FuAiLh@}Ii@sVk@eD|H?
    Wolf Pass: ggjvJ{bk|AlD}AvEvP[bHkG~NoCaDIcM\{P\{A
  roads: _{mwJ_pgaBhk@ynAd`@wf@zc@iYdXwq@pLijAvO_gAvy@ejEzOcdArMsfAnTy{@n[_q@zYot@~d@itAtvDitJtvAieH~s@wrIprAonHdqBgjGpjAwsH~c@g}InaByhF`_DmtBnaDmcBxcDqrA|uCerC`hCyqEj~B_iFpoDs`K,aiivJs|h}Aie@oqE}G{oCxFktC~AusCw@csCmLinCcXoiCuPuoCgI{uCs[sdC{m@msBqk@wsBei@ctBoe@gyB_s@g~DmfAsdEsy@sgBudAmlAwt@_lByd@skCkc@imCya@}nCqp@krBg_AyuAsz@_bB_v@inB{p@kwBuk@o`Coo@yyBomAgmD,aiivJs|h}AxnFgpB`oCqoCf_CstErcBgbG`hAyoHx`BsgGryBm_FhmCcmB~`DdCn`DeQz_Dqg@loCe{B|~BwnEhcCyaE|kE{oG,_|bvJ_rtzAtqAdtCzn@|oBrg@j}Bru@tvAncAzo@deAxa@vfArSxw@pfA|h@pyBnu@vwA~aA|u@~t@`uA~g@ftBfm@hjBflA`qCb}AedCnbAwbAjgAwm@viAi]dlA}LvhA|YjeA~bAbaA_K||@yzA~bAe~@`iAma@`r@czA|Z{rCvg@oaC`oAqhD,_|bvJ_rtzAsTyoCgWasAca@sfAmXesA{Oy_BaAcaBxKobBkDa|AsVquAoIa|AtAqbBoG}{AuRguAuQgvAsYccCl@qp@g@s_@uEo_A}Gk_BUe^r@a]Q}\sAy\aBm\aFay@}By[Oa\`Bi\`@s\[}\t@g\fCs[lAg\R}\tAg\`Hgx@`C_\p@s\_@g]Pc]~@a]|AgWxBqQtAeRr@{RtAgRtBoQ|AcRbAqRT}PUgOMq_@a@aOeAyN_@cO@uW,_|bvJ_rtzAeqEmjAsgC~YcdClgBciCbn@enC_IucChhAgyBv{Cc|B|`C__CbfB}~BzfBy~BrgB_bCnpAkeCjy@_eCj|@qgEn_B,_{mwJ_pgaBg~@rgFee@f~Cga@nbDg{@~dBkuAlg@uiAjtA}}@haCig@vtCsPfhDq\n~Cqh@xtC}a@x|Ci[zdDal@vmCu{AfrD,svjvJ{ht|AxIlEfF^jFeAbFr@xEnD|EzC~EbCbEnHdDtM`C|N~AdPvBnOnCzNvDnL~EbJjErOnP|`Ah@lViB`XGbXjCzd@,yljvJsrx|AuGoKiDmH{CsIyDeFwEyByEgB{EsA_CcHe@mN_AcNuAsM_CwKkD}IaDmJyC}Jm@gOz@qS~Aih@JySO_Ts@sSaCk],uvjvJ}fp|AcInAcE|CqDdGwDhF_ElEiExBuEb@_EjEiDrJqCvK{BzLoC~KcDdK{BvLqAjNaDdc@QdRl@nRgAfP{D|MaDbOkEzX,cyhvJcds|A`DcWjJan@rBgO~CaMlE{JjCwNnAuRl@_SLkSz@wRdBgRdCgQtF_Y,anlvJ_xn|AwGwHuD_FqDsFaDwGqCaIeCuIgFoUaB}IoBmIyB{HmCmG_IgMiFiJ,ynlvJyu||AoGnCiDpC_DfEkDvBwDf@wDVyDHiDeDwHmToMe`@qByKmBoT,ycivJoae}AZ@TKNRZD
