"""The largest input that is accepted. Each limit is checked before the work that it guards."""

FILE_BYTES = 12_000_000
WORKBOOK_BYTES = 20_000_000
TEMPLATE_BYTES = 10_000_000  # for slides
LAYER_BYTES = 200_000_000  # for a GIS layer, packed or unpacked
TEXT_LAYER_BYTES = 100_000_000  # for GeoJSON, KML and WKT, which take far more memory
SITE_SHAPES = 1_500_000  # characters over all polygons, at about 4 for a corner
ROAD_SHAPES = 500_000
ROAD_SEGMENTS = 3_000_000  # in a layer that lanes are measured on
UNPACKED_BYTES = 80_000_000
CELLS = 1_500_000  # in the sheets that are read, formatted blanks included
NESTING = 10
ALIASES = 2_000
VALUES = 1_500_000  # keys, values and collections, with every alias expanded
ROWS = 120_000  # over all tables: 100 warehouses have 100,000 lanes to 1,000 customers
PERIODS = 400
LANE_PERIODS = 1_200_000  # 2,000 stands x 50 lanes x 12 months
PLACEMENTS = 1_800_000  # machine rows x sites x periods: 75 crews x 2,000 stands x 12 months
ITEM_PERIODS = 300_000  # rows of plants, customers, suppliers and tiers x periods
QUOTA_TERMS = 1_000_000  # the sites that each quota covers x periods
CHAIN_LENGTH = 200  # of roads that join each other, or of assortments that become each other
NUMBER = 1e15
SMALLEST_DIVISOR = 1e-9  # for a number that the model divides by, unless it is 0
NAME_LENGTH = 200
