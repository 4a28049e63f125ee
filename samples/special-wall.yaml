# yaml-language-server: $schema=../schemas/member.schema.json
# The base of an eight-storey special structural wall, by ACI 318-19.
name: SW1
type: wall
code: {name: aci-318-19, system: special}
concrete: {fc: 35}
panel:
  thickness: 300
  length: 4000
  clear_height: 2800
  cover: 30                  # to the horizontal bars, which lie outside the vertical ones
  vertical: {bars: 2-T12@200, steel: Grade 420}
  horizontal: {bars: 2-T16@200, steel: Grade 420}
boundary:                    # the same at both ends
  length: 800
  bars: 12-T20               # half on each face
  steel: Grade 420
  hoops: {bars: 2-T12@80, cross_legs: 6, steel: Grade 420}   # 2 legs along the wall, 6 through it
wall_height: 24000           # above this section
storeys: 8
design_displacement: 200     # at the top, with Cd; it decides whether the boundary elements are required
loads:                       # unfactored actions
  - {kind: dead, N: 2200, V: 0, M: 0}
  - {kind: live, N: 500}
  - {kind: seismic, V: 520, M: 7000}
---
# A diagonally reinforced coupling beam of that wall.
name: CB1
type: beam
code: {name: aci-318-19, system: special}
coupling: true
concrete: {fc: 35}
section: 400x900
main_bars: {steel: Grade 420, cover: 40, top: 3-D16, bottom: 3-D16, side: 8-D13}
hoops: {bars: 3-D16@90, cross_legs: 6, steel: Grade 420}
diagonal_bars: {bars: 4-D32, angle: 18, steel: Grade 420}   # one of the two groups
clear_length: 1600
loads:                       # already factored
  - {name: seismic, V: 650, M: 520}
