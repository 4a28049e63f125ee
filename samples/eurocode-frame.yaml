# yaml-language-server: $schema=../schemas/member.schema.json
# An edge beam and its column to EN 1992-1-1, from unfactored actions.
defaults:
  code: {name: ec2-2004, alpha_cc: 0.85}
  concrete: C30/37
members:
  - name: B1
    type: beam
    section: {b: 350, D: 600}
    main_bars: {steel: B500B, cover: 30, top: 4-T20, bottom: 4-T20, side: 2-T12}
    hoops: {bars: 2-T10@150, steel: B500B}
    clear_length: 6500
    loads:
      - {name: dead, kind: dead, at: support, V: 95, M: -105, T: 14}
      - {name: live, kind: live, at: support, V: 45, M: -50, T: 8}
      - {name: dead, kind: dead, at: span, M: 110}
      - {name: live, kind: live, at: span, M: 60}
  - name: C1
    type: column
    section: {b: 350, D: 350}
    main_bars: {steel: B500B, cover: 30, top: 3-T20, bottom: 3-T20, side: 2-T20}
    hoops: {bars: 2-T8@200, steel: B500B}
    clear_length: 4200
    bracing: braced
    loads:                   # M_far says that the column is braced
      - {name: dead, kind: dead, N: 750, V: 14, M: 40, M_far: -20}
      - {name: live, kind: live, N: 320, V: 7, M: 20, M_far: -10}
