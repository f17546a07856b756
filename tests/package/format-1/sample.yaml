# Each column resists 0.75 x 0.33 x sqrt(25) x 2400 x 200 N = 594 kN.
calcreport: 1
project: {name: Format 1 Sample, date: 2026-03-02, prepared_by: A. Preparer, checked_by: B. Checker}
code: ACI 318-19
units: SI
defaults:
  column: {cx: 400, cy: 400}
  slab: {h: 250, d: 200, fc: 25}
schedule: columns.csv
connections:
  - id: B2
    loads:
      - {name: gravity, V: 297}
