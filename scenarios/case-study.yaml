# Every facility and figure is illustrative. Place names are those of Mazandaran province.
format: 1
name: Case study
description: >-
  A company in northern Iran, with the dimensions of the case in Baghizadeh, Zimon and Jum'a (2021): six sites,
  fifteen plants, five pellet suppliers and six months. The paper publishes no input data, so every facility and
  figure here is illustrative.
currency: USD
periods: [Apr, May, Jun, Jul, Aug, Sep]
settings: {alpha: 0.8, lambda: 0.3}

products:
  - {id: lumber, price: [225, 244, 256, 275], salvage: 0.7, shortage_penalty: 2.5}
  - {id: mdf, price: [297, 322, 338, 363], salvage: 0.7, shortage_penalty: 3.3}
  - {id: ethanol, price: [684, 741, 779, 836], salvage: 0.7, shortage_penalty: 7.6}
  - {id: chips, price: 62, salvage: 0.5, shortage_penalty: 0.6}

sites:
  - {id: Babolrud, lat: 36.27, lon: 52.68, volume: 42818, lease_cost: 1005912, residue_ratio: 0.18, waste_ratio: 0.29, unemployment: 0.17, economic_value: 8, development: 0.51}
  - {id: Savadkuh, lat: 36.24, lon: 53.03, volume: 36514, lease_cost: 866518, residue_ratio: 0.2, waste_ratio: 0.31, unemployment: 0.1, economic_value: 13, development: 0.84}
  - {id: Haraz, lat: 36.3, lon: 52.37, volume: 41992, lease_cost: 1192163, residue_ratio: 0.21, waste_ratio: 0.32, unemployment: 0.13, economic_value: 7, development: 0.48}
  - {id: Nekarud, lat: 36.5, lon: 53.55, volume: 37178, lease_cost: 957739, residue_ratio: 0.21, waste_ratio: 0.27, unemployment: 0.17, economic_value: 10, development: 0.21}
  - {id: Tajan, lat: 36.35, lon: 53.27, volume: 39806, lease_cost: 1104568, residue_ratio: 0.14, waste_ratio: 0.3, unemployment: 0.18, economic_value: 8, development: 0.41}
  - {id: Lavij, lat: 36.36, lon: 52.04, volume: 43447, lease_cost: 1011516, residue_ratio: 0.21, waste_ratio: 0.34, unemployment: 0.12, economic_value: 7, development: 0.41}

machines:
  - {id: Harvester, kind: harvester, owned: 4, rentable: 2, rent: 14000, rate: [12.0, 14.25, 15.56, 17.25], min_hours: 40, regular_hours: 160, overtime_hours: 40, regular_cost: 165.0, overtime_cost: 215.0, co2_per_hour: 48.0, jobs_per_hour: 0.02}
  - {id: Chipper, kind: chipper, owned: 7, rentable: 3, rent: 2500, rate: [1.73, 2.05, 2.24, 2.48], min_hours: 30, regular_hours: 150, overtime_hours: 50, regular_cost: 33.0, overtime_cost: 45.0, co2_per_hour: 26.0, jobs_per_hour: 0.012}

plants:
  - {id: Chamestan Sawmill, product: lumber, lat: 36.48, lon: 52.12, recovery: 0.523, capacity: 693, unit_cost: 54, co2_per_unit: 25, energy_per_unit: 1.2, storage: 463, holding_cost: 1.5, byproduct_ratio: 0.25, extra_storage: 208, extra_storage_cost: 3, extra_capacity: 208, extra_capacity_step: 104, extra_capacity_cost: 22}
  - {id: Sari Sawmill, product: lumber, lat: 36.53, lon: 53.03, recovery: 0.525, capacity: 705, unit_cost: 51, co2_per_unit: 25, energy_per_unit: 1.2, storage: 383, holding_cost: 1.5, byproduct_ratio: 0.25, extra_storage: 212, extra_storage_cost: 3, extra_capacity: 212, extra_capacity_step: 106, extra_capacity_cost: 22}
  - {id: Amol Sawmill, product: lumber, lat: 36.42, lon: 52.33, recovery: 0.5, capacity: 717, unit_cost: 53, co2_per_unit: 26, energy_per_unit: 1.2, storage: 409, holding_cost: 1.5, byproduct_ratio: 0.25, extra_storage: 215, extra_storage_cost: 3, extra_capacity: 216, extra_capacity_step: 108, extra_capacity_cost: 22}
  - {id: Neka Sawmill, product: lumber, lat: 36.62, lon: 53.33, recovery: 0.546, capacity: 549, unit_cost: 56, co2_per_unit: 30, energy_per_unit: 1.2, storage: 384, holding_cost: 1.5, byproduct_ratio: 0.25, extra_storage: 165, extra_storage_cost: 3, extra_capacity: 164, extra_capacity_step: 82, extra_capacity_cost: 22}
  - {id: Zirab Sawmill, product: lumber, lat: 36.17, lon: 52.96, recovery: 0.506, capacity: 705, unit_cost: 55, co2_per_unit: 29, energy_per_unit: 1.2, storage: 487, holding_cost: 1.5, byproduct_ratio: 0.25, extra_storage: 212, extra_storage_cost: 3, extra_capacity: 212, extra_capacity_step: 106, extra_capacity_cost: 22}
  - {id: Shirgah Sawmill, product: lumber, lat: 36.31, lon: 52.88, recovery: 0.517, capacity: 722, unit_cost: 54, co2_per_unit: 31, energy_per_unit: 1.2, storage: 503, holding_cost: 1.5, byproduct_ratio: 0.25, extra_storage: 217, extra_storage_cost: 3, extra_capacity: 216, extra_capacity_step: 108, extra_capacity_cost: 22}
  - {id: Qaemshahr MDF, product: mdf, lat: 36.44, lon: 52.86, recovery: 0.579, capacity: 723, unit_cost: 131, co2_per_unit: 181, energy_per_unit: 4.5, storage: 326, holding_cost: 1.5}
  - {id: Dabudasht MDF, product: mdf, lat: 36.49, lon: 52.46, recovery: 0.601, capacity: 703, unit_cost: 124, co2_per_unit: 178, energy_per_unit: 4.5, storage: 291, holding_cost: 1.5}
  - {id: Babol MDF, product: mdf, lat: 36.48, lon: 52.66, recovery: 0.585, capacity: 519, unit_cost: 138, co2_per_unit: 153, energy_per_unit: 4.5, storage: 293, holding_cost: 1.5}
  - {id: Surak MDF, product: mdf, lat: 36.57, lon: 53.21, recovery: 0.585, capacity: 481, unit_cost: 125, co2_per_unit: 138, energy_per_unit: 4.5, storage: 309, holding_cost: 1.5}
  - {id: Behshahr MDF, product: mdf, lat: 36.67, lon: 53.56, recovery: 0.558, capacity: 484, unit_cost: 118, co2_per_unit: 124, energy_per_unit: 4.5, storage: 288, holding_cost: 1.5}
  - {id: Juybar MDF, product: mdf, lat: 36.63, lon: 52.91, recovery: 0.552, capacity: 768, unit_cost: 122, co2_per_unit: 125, energy_per_unit: 4.5, storage: 426, holding_cost: 1.5}
  - {id: Marzikola Ethanol, product: ethanol, lat: 36.37, lon: 52.73, recovery: 0.227, capacity: 193, unit_cost: 304, co2_per_unit: 272, energy_per_unit: 9.0, storage: 205, holding_cost: 1.5, extra_capacity: 58, extra_capacity_cost: 60}
  - {id: Rostamkola Ethanol, product: ethanol, lat: 36.68, lon: 53.43, recovery: 0.252, capacity: 194, unit_cost: 308, co2_per_unit: 232, energy_per_unit: 9.0, storage: 299, holding_cost: 1.5, extra_capacity: 58, extra_capacity_cost: 60}
  - {id: Pahnehkola Ethanol, product: ethanol, lat: 36.45, lon: 53.09, recovery: 0.235, capacity: 163, unit_cost: 314, co2_per_unit: 222, energy_per_unit: 9.0, storage: 198, holding_cost: 1.5, extra_capacity: 49, extra_capacity_cost: 60}

customers:
  - {id: Babol lumber market, product: lumber, lat: 36.56, lon: 52.68}
  - {id: Nur lumber market, product: lumber, lat: 36.52, lon: 52.0}
  - {id: Sari lumber market, product: lumber, lat: 36.6, lon: 53.08}
  - {id: Amol lumber market, product: lumber, lat: 36.5, lon: 52.35}
  - {id: Neka MDF market, product: mdf, lat: 36.68, lon: 53.28}
  - {id: Kiakola MDF market, product: mdf, lat: 36.58, lon: 52.81}
  - {id: Mahmudabad MDF market, product: mdf, lat: 36.57, lon: 52.27}
  - {id: Pol Sefid MDF market, product: mdf, lat: 36.11, lon: 53.06}
  - {id: West fuel depot, product: ethanol, lat: 36.58, lon: 52.5}
  - {id: East fuel depot, product: ethanol, lat: 36.71, lon: 53.76}
  - {id: Central fuel depot, product: ethanol, lat: 36.5, lon: 52.94}
  - {id: Neka power station, product: chips, lat: 36.75, lon: 53.3}
  - {id: Amol power station, product: chips, lat: 36.42, lon: 52.5}
  - {id: Babolsar power station, product: chips, lat: 36.63, lon: 52.66}

demand:
  - {customer: Babol lumber market, period: Apr, quantity: [526, 624, 698, 822]}
  - {customer: Babol lumber market, period: May, quantity: [609, 724, 809, 952]}
  - {customer: Babol lumber market, period: Jun, quantity: [745, 884, 989, 1164]}
  - {customer: Babol lumber market, period: Jul, quantity: [839, 996, 1114, 1310]}
  - {customer: Babol lumber market, period: Aug, quantity: [848, 1007, 1126, 1325]}
  - {customer: Babol lumber market, period: Sep, quantity: [599, 711, 796, 936]}
  - {customer: Nur lumber market, period: Apr, quantity: [606, 720, 805, 947]}
  - {customer: Nur lumber market, period: May, quantity: [668, 793, 887, 1044]}
  - {customer: Nur lumber market, period: Jun, quantity: [894, 1062, 1188, 1397]}
  - {customer: Nur lumber market, period: Jul, quantity: [989, 1174, 1314, 1545]}
  - {customer: Nur lumber market, period: Aug, quantity: [1047, 1243, 1391, 1636]}
  - {customer: Nur lumber market, period: Sep, quantity: [739, 878, 982, 1155]}
  - {customer: Sari lumber market, period: Apr, quantity: [712, 846, 946, 1113]}
  - {customer: Sari lumber market, period: May, quantity: [833, 989, 1106, 1302]}
  - {customer: Sari lumber market, period: Jun, quantity: [1080, 1282, 1434, 1687]}
  - {customer: Sari lumber market, period: Jul, quantity: [1129, 1340, 1499, 1764]}
  - {customer: Sari lumber market, period: Aug, quantity: [1044, 1240, 1387, 1632]}
  - {customer: Sari lumber market, period: Sep, quantity: [869, 1031, 1154, 1357]}
  - {customer: Amol lumber market, period: Apr, quantity: [468, 556, 622, 732]}
  - {customer: Amol lumber market, period: May, quantity: [595, 707, 791, 930]}
  - {customer: Amol lumber market, period: Jun, quantity: [719, 854, 955, 1124]}
  - {customer: Amol lumber market, period: Jul, quantity: [884, 1050, 1174, 1382]}
  - {customer: Amol lumber market, period: Aug, quantity: [767, 911, 1019, 1199]}
  - {customer: Amol lumber market, period: Sep, quantity: [590, 701, 784, 922]}
  - {customer: Neka MDF market, period: Apr, quantity: [491, 583, 652, 768]}
  - {customer: Neka MDF market, period: May, quantity: [507, 603, 674, 793]}
  - {customer: Neka MDF market, period: Jun, quantity: [702, 834, 933, 1097]}
  - {customer: Neka MDF market, period: Jul, quantity: [754, 895, 1001, 1178]}
  - {customer: Neka MDF market, period: Aug, quantity: [679, 806, 902, 1061]}
  - {customer: Neka MDF market, period: Sep, quantity: [582, 691, 772, 909]}
  - {customer: Kiakola MDF market, period: Apr, quantity: [620, 737, 824, 969]}
  - {customer: Kiakola MDF market, period: May, quantity: [675, 801, 896, 1054]}
  - {customer: Kiakola MDF market, period: Jun, quantity: [827, 982, 1099, 1293]}
  - {customer: Kiakola MDF market, period: Jul, quantity: [953, 1131, 1265, 1488]}
  - {customer: Kiakola MDF market, period: Aug, quantity: [937, 1113, 1244, 1464]}
  - {customer: Kiakola MDF market, period: Sep, quantity: [753, 894, 1000, 1176]}
  - {customer: Mahmudabad MDF market, period: Apr, quantity: [666, 791, 884, 1041]}
  - {customer: Mahmudabad MDF market, period: May, quantity: [697, 828, 926, 1089]}
  - {customer: Mahmudabad MDF market, period: Jun, quantity: [1011, 1201, 1343, 1580]}
  - {customer: Mahmudabad MDF market, period: Jul, quantity: [1185, 1407, 1574, 1851]}
  - {customer: Mahmudabad MDF market, period: Aug, quantity: [974, 1157, 1294, 1522]}
  - {customer: Mahmudabad MDF market, period: Sep, quantity: [817, 970, 1084, 1276]}
  - {customer: Pol Sefid MDF market, period: Apr, quantity: [509, 604, 675, 795]}
  - {customer: Pol Sefid MDF market, period: May, quantity: [705, 837, 936, 1102]}
  - {customer: Pol Sefid MDF market, period: Jun, quantity: [847, 1006, 1125, 1324]}
  - {customer: Pol Sefid MDF market, period: Jul, quantity: [864, 1027, 1148, 1351]}
  - {customer: Pol Sefid MDF market, period: Aug, quantity: [799, 949, 1061, 1249]}
  - {customer: Pol Sefid MDF market, period: Sep, quantity: [707, 839, 939, 1105]}
  - {customer: West fuel depot, period: Apr, quantity: [130, 155, 173, 204]}
  - {customer: West fuel depot, period: May, quantity: [178, 211, 236, 278]}
  - {customer: West fuel depot, period: Jun, quantity: [207, 246, 275, 324]}
  - {customer: West fuel depot, period: Jul, quantity: [216, 257, 287, 338]}
  - {customer: West fuel depot, period: Aug, quantity: [207, 246, 275, 324]}
  - {customer: West fuel depot, period: Sep, quantity: [171, 203, 227, 267]}
  - {customer: East fuel depot, period: Apr, quantity: [87, 103, 115, 135]}
  - {customer: East fuel depot, period: May, quantity: [104, 124, 138, 163]}
  - {customer: East fuel depot, period: Jun, quantity: [125, 148, 166, 195]}
  - {customer: East fuel depot, period: Jul, quantity: [154, 183, 205, 241]}
  - {customer: East fuel depot, period: Aug, quantity: [126, 150, 168, 197]}
  - {customer: East fuel depot, period: Sep, quantity: [95, 113, 126, 148]}
  - {customer: Central fuel depot, period: Apr, quantity: [124, 148, 165, 194]}
  - {customer: Central fuel depot, period: May, quantity: [146, 173, 193, 228]}
  - {customer: Central fuel depot, period: Jun, quantity: [184, 219, 245, 288]}
  - {customer: Central fuel depot, period: Jul, quantity: [173, 205, 229, 270]}
  - {customer: Central fuel depot, period: Aug, quantity: [184, 218, 244, 287]}
  - {customer: Central fuel depot, period: Sep, quantity: [144, 171, 192, 226]}
  - {customer: Neka power station, period: Apr, quantity: [879, 1044, 1167, 1374]}
  - {customer: Neka power station, period: May, quantity: [977, 1160, 1298, 1527]}
  - {customer: Neka power station, period: Jun, quantity: [1285, 1526, 1707, 2008]}
  - {customer: Neka power station, period: Jul, quantity: [1340, 1591, 1780, 2094]}
  - {customer: Neka power station, period: Aug, quantity: [1332, 1582, 1770, 2082]}
  - {customer: Neka power station, period: Sep, quantity: [937, 1113, 1245, 1464]}
  - {customer: Amol power station, period: Apr, quantity: [844, 1002, 1121, 1319]}
  - {customer: Amol power station, period: May, quantity: [918, 1090, 1219, 1434]}
  - {customer: Amol power station, period: Jun, quantity: [1236, 1467, 1641, 1931]}
  - {customer: Amol power station, period: Jul, quantity: [1223, 1452, 1624, 1910]}
  - {customer: Amol power station, period: Aug, quantity: [1155, 1372, 1534, 1805]}
  - {customer: Amol power station, period: Sep, quantity: [1078, 1280, 1431, 1684]}
  - {customer: Babolsar power station, period: Apr, quantity: [680, 808, 904, 1063]}
  - {customer: Babolsar power station, period: May, quantity: [829, 984, 1100, 1295]}
  - {customer: Babolsar power station, period: Jun, quantity: [1004, 1192, 1333, 1568]}
  - {customer: Babolsar power station, period: Jul, quantity: [1075, 1276, 1427, 1679]}
  - {customer: Babolsar power station, period: Aug, quantity: [1017, 1208, 1351, 1590]}
  - {customer: Babolsar power station, period: Sep, quantity: [867, 1029, 1151, 1354]}

suppliers:
  - {id: Bandpey Pellets, lat: 36.34, lon: 52.57, capacity: 438, cost_per_km: 0.12, economic_value: 7, development: 0.79}
  - {id: Coast Pellets, lat: 36.68, lon: 53.02, capacity: 550, cost_per_km: 0.12, economic_value: 10, development: 0.65}
  - {id: Kiasar Pellets, lat: 36.24, lon: 53.54, capacity: 537, cost_per_km: 0.12, economic_value: 13, development: 0.61}
  - {id: Baladeh Pellets, lat: 36.2, lon: 51.85, capacity: 522, cost_per_km: 0.12, economic_value: 7, development: 0.69}
  - {id: Alasht Pellets, lat: 36.08, lon: 52.83, capacity: 435, cost_per_km: 0.12, economic_value: 10, development: 0.52}

supplier_tiers:
  - {supplier: Bandpey Pellets, min_quantity: 35, price: 147}
  - {supplier: Bandpey Pellets, min_quantity: 153, price: 137}
  - {supplier: Bandpey Pellets, min_quantity: 307, price: 126}
  - {supplier: Coast Pellets, min_quantity: 44, price: 160}
  - {supplier: Coast Pellets, min_quantity: 192, price: 149}
  - {supplier: Coast Pellets, min_quantity: 385, price: 138}
  - {supplier: Kiasar Pellets, min_quantity: 43, price: 144}
  - {supplier: Kiasar Pellets, min_quantity: 188, price: 134}
  - {supplier: Kiasar Pellets, min_quantity: 376, price: 124}
  - {supplier: Baladeh Pellets, min_quantity: 42, price: 164}
  - {supplier: Baladeh Pellets, min_quantity: 183, price: 153}
  - {supplier: Baladeh Pellets, min_quantity: 365, price: 141}
  - {supplier: Alasht Pellets, min_quantity: 35, price: 135}
  - {supplier: Alasht Pellets, min_quantity: 152, price: 126}
  - {supplier: Alasht Pellets, min_quantity: 304, price: 116}

trucks:
  - {cargo: logs, payload: 28, loads_per_truck: 20, owned: 15, max_hired: 52, cost_per_km: 1.7, co2_per_km: 1.6}
  - {cargo: residue, payload: 18, loads_per_truck: 20, owned: 4, max_hired: 16, cost_per_km: 1.7, co2_per_km: 1.6}
  - {cargo: byproduct, payload: 20, loads_per_truck: 20, owned: 0, max_hired: 8, cost_per_km: 1.7, co2_per_km: 1.6}
  - {cargo: lumber, payload: 36, loads_per_truck: 20, owned: 0, max_hired: 14, cost_per_km: 1.7, co2_per_km: 1.6}
  - {cargo: mdf, payload: 30, loads_per_truck: 20, owned: 0, max_hired: 16, cost_per_km: 1.7, co2_per_km: 1.6}
  - {cargo: ethanol, payload: 26, loads_per_truck: 20, owned: 0, max_hired: 6, cost_per_km: 1.7, co2_per_km: 1.6}
  - {cargo: chips, payload: 22, loads_per_truck: 20, owned: 0, max_hired: 20, cost_per_km: 1.7, co2_per_km: 1.6}

truck_tiers:
  - {cargo: logs, min_trucks: 1, price: 2256}
  - {cargo: residue, min_trucks: 1, price: 2318}
  - {cargo: byproduct, min_trucks: 1, price: 2149}
  - {cargo: lumber, min_trucks: 1, price: 2113}
  - {cargo: lumber, min_trucks: 4, price: 1902}
  - {cargo: lumber, min_trucks: 6, price: 1690}
  - {cargo: mdf, min_trucks: 1, price: 2522}
  - {cargo: mdf, min_trucks: 4, price: 2270}
  - {cargo: mdf, min_trucks: 7, price: 2018}
  - {cargo: ethanol, min_trucks: 1, price: 2042}
  - {cargo: ethanol, min_trucks: 2, price: 1838}
  - {cargo: ethanol, min_trucks: 3, price: 1634}
  - {cargo: chips, min_trucks: 1, price: 2383}
  - {cargo: chips, min_trucks: 5, price: 2145}
  - {cargo: chips, min_trucks: 9, price: 1906}
