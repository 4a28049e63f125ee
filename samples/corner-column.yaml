# yaml-language-server: $schema=../schemas/member.schema.json
# A column loaded about both axes. V and M act in the plane of D; V_cross and M_cross, in the plane of b.
name: 1C4
type: column
concrete: {fc: 36}
section: {b: 650, D: 800}
main_bars: {steel: SD390, dt: 70, top: 5-D29, bottom: 5-D29, side: 6-D29}
hoops:
  bars: 4-D13@100            # four legs run along D
  cross_legs: 3              # and three along b
  steel: SD295
clear_length: 3000
bracing: braced
loads:
  - {name: X + 0.3 Y, N: 2600, V: 640, M: 1050, V_cross: 160, M_cross: 260}
  - {name: 0.3 X + Y, N: 2300, V: 190, M: 320, V_cross: 520, M_cross: 840}
