# yaml-language-server: $schema=../schemas/member.schema.json
name: C1
type: column
code: {name: aci-318-19, system: intermediate}   # or ec2-2004, or aij-2018
concrete: {fc: 30}           # mm, MPa, kN and kN.m, unless a value names its unit
section: 600x600
main_bars: {steel: Grade 420, cover: 40, top: 4-D25, bottom: 4-D25, side: 4-D25}
hoops: {bars: 4-D13@150, cross_legs: 4, steel: Grade 420}
clear_length: 2800
bracing: braced              # or cantilever
loads:                       # unfactored: the code combines them
  - {kind: dead, N: 1400, V: 25, M: 35}
  - {kind: live, N: 500, V: 10, M: 15}
  - {kind: seismic, N: 300, V: 375, M: 530}
