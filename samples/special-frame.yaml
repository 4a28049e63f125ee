# yaml-language-server: $schema=../schemas/member.schema.json
# A bay of a special moment frame by ACI 318-19: a beam, a column, and their interior and exterior joints.
defaults:
  code: {name: aci-318-19, system: special, sds: 1.0}
  concrete: {fc: 35}
members:
  - name: G1
    type: beam
    section: {b: 450, D: 650}
    main_bars: {steel: Grade 420, cover: 40, top: 4-D25, bottom: 4-D22}
    hoops: {bars: 2-D13@200, steel: Grade 420}
    end_hoops: {bars: 3-D13@125, steel: Grade 420, length: 1300}   # at least 2 D from each column
    clear_length: 6500
    loads:                   # unfactored, at the column's face; they give the gravity shear too
      - {kind: dead, V: 75, M: -80}
      - {kind: live, V: 30, M: -32}
      - {kind: seismic, V: 60, M: 195}
  - name: C1
    type: column
    section: {b: 650, D: 650}
    main_bars: {steel: Grade 420, cover: 40, top: 4-D25, bottom: 4-D25, side: 4-D25}
    hoops: {bars: 4-D13@150, cross_legs: 4, steel: Grade 420}
    end_hoops: {bars: 4-D13@100, cross_legs: 4, steel: Grade 420, length: 650}
    clear_length: 3000
    bracing: braced          # the analysis includes P-delta
    loads:
      - {kind: dead, N: 1700, V: 10, M: 15}
      - {kind: live, N: 500, V: 4, M: 6}
      - {kind: seismic, N: 250, V: 130, M: 195}
  - name: J1
    type: joint
    column: C1               # the section, bars, end hoops and axial forces of that member
    column_above: C1
    beams: [G1, G1]
    storey_height: 3650
  - {name: J2, type: joint, column: C1, column_above: C1, beams: [G1], anchorage: 550, storey_height: 3650}
