# yaml-language-server: $schema=../schemas/member.schema.json
name: 2C1
type: column
concrete: {fc: 30}           # mm, MPa, kN and kN.m, unless a value names its unit
section: {b: 600, D: 600}
main_bars: {steel: SD390, dt: 65, top: 4-D25, bottom: 4-D25, side: 4-D25}
hoops: {bars: 4-D13@100, steel: SD295}
clear_length: 2400
bracing: braced
loads:
  - {name: seismic X+, N: 1800, V: 520, M: 620}
  - {name: seismic X-, N: 400, V: -480, M: -575}
