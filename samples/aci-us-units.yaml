# yaml-language-server: $schema=../schemas/member.schema.json
# A girder and a column of a braced office floor, to ACI 318-19, in inches, psi, kip and kip·ft.
defaults:
  code: aci-318-19
  units: US
  concrete: {fc: 5000, aggregate: 0.75}
members:
  - name: B2
    type: beam
    section: {b: 16, D: 28}
    main_bars: {steel: Grade 60, cover: 1.5, top: "5-#8", bottom: "4-#8", side: "2-#5"}
    stirrups: {bars: "2-#4@8", steel: Grade 60}
    clear_length: 26 ft
    loads:                     # unfactored: the code combines those at each place
      - {name: dead at the support, kind: dead, at: support, V: 28, M: -135, T: 10}
      - {name: live at the support, kind: live, at: support, V: 16, M: -78, T: 6}
      - {name: dead at midspan, kind: dead, at: midspan, M: 118}
      - {name: live at midspan, kind: live, at: midspan, M: 74}
  - name: C3
    type: column
    section: {b: 20, D: 20}
    main_bars: {steel: Grade 60, cover: 1.5, top: "3-#9", bottom: "3-#9", side: "2-#9"}
    hoops: {bars: "3-#3@16", cross_legs: 3, steel: Grade 60}
    clear_length: 15 ft
    bracing: braced
    loads:                     # M_far says that it is braced; the same sign is single curvature
      - {name: dead, kind: dead, N: 380, M: 70, M_far: 55, M_cross: 18, M_cross_far: -9}
      - {name: live, kind: live, N: 170, M: 45, M_far: 36, M_cross: 12, M_cross_far: -6}
