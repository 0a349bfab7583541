# A synthetic plant to start from. Put in your own numbers, then run:
#   multibay solve plant.yaml --baseline present.csv --out layout
# Any unit of length will do. Areas are in its square: here metres and square metres.
name: plant

floor:
  length: 36    # of the spine, the aisle or conveyor that links the bays
  depth: 20     # of a bay, from the spine outwards
  sides: 2      # bays stand on 1 side of the spine, or on 2

bays:
  width: 12     # or the least and the greatest: [10, 14]
  # max_departments: 2

# Each table is a CSV file or a workbook beside this one. For one sheet of a workbook write
#   departments: {file: plant.xlsx, sheet: Areas}
departments: departments.csv

# A from-to chart: each cell is the flow from its row to its column, such as pallets a week.
# A list of pairs (from, to, amount) works too, and so do product routings: try routings.csv, which gives the same flows.
flows: flows.csv
