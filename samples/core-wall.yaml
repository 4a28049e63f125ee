# yaml-language-server: $schema=../schemas/member.schema.json
# An L-shaped core wall, as one section about both axes. x runs to the right and y up.
name: CW1
type: column
concrete: {fc: 36}
section:
  outline: [[0, 0], [3000, 0], [3000, 350], [350, 350], [350, 2200], [0, 2200]]
  web: {b: 350, d: 1900}         # the upright leg carries V
  web_cross: {b: 350, d: 2600}   # and the level leg V_cross
main_bars:
  steel: SD390
  lines:                         # both ends have a bar, so each corner belongs to one line
    - {bars: 15-D25, from: [70, 70], to: [2930, 70]}
    - {bars: 14-D25, from: [280, 280], to: [2930, 280]}
    - {bars: 10-D25, from: [70, 280], to: [70, 2130]}
    - {bars: 9-D25, from: [280, 485], to: [280, 2130]}
hoops: {bars: 2-D16@150, steel: SD345}
clear_length: 3600
bracing: braced
loads:                           # M compresses the top, and M_cross the right-hand face
  - {name: seismic X+, N: 5200, V_cross: 1100, M: 900, M_cross: 5400}
  - {name: seismic X-, N: 2400, V_cross: -1000, M: -700, M_cross: -4900}
  - {name: seismic Y+, N: 4600, V: 850, M: 4200, M_cross: -1100}
