# yaml-language-server: $schema=../schemas/member.schema.json
# A bay of a frame in ductility class M by EN 1998-1: a beam, a ground-storey column, and their joint.
defaults:
  code: {name: ec2-2004, system: dcm, q0: 3.9, T1: 0.65, TC: 0.5}
  concrete: C30/37
members:
  - name: B1
    type: beam
    section: {b: 350, D: 600}
    main_bars: {steel: B500C, cover: 30, top: 4-T18, bottom: 3-T18}
    hoops: {bars: 2-T8@200, steel: B500C}
    end_hoops: {bars: 2-T8@125, steel: B500C, length: 600}   # the critical region, at least D
    clear_length: 5500
    loads:                   # unfactored, at the column's face
      - {kind: dead, V: 60, M: -55}
      - {kind: live, V: 25, M: -23}
      - {kind: seismic, V: 40, M: 110}
  - name: C1
    type: column             # at the base; write base: false for a column above it
    section: {b: 500, D: 500}
    main_bars: {steel: B500C, cover: 30, top: 4-T20, bottom: 4-T20, side: 4-T20}
    hoops: {bars: 4-T8@200, cross_legs: 4, steel: B500C}
    end_hoops: {bars: 4-T10@100, cross_legs: 4, steel: B500C, length: 500}
    clear_length: 2900
    bracing: braced
    loads:
      - {kind: dead, N: 1200, V: 6, M: 9}
      - {kind: live, N: 350, V: 3, M: 4}
      - {kind: seismic, N: 150, V: 85, M: 125}
  - {name: J1, type: joint, column: C1, column_above: true, beams: [B1, B1], storey_height: 3500}
