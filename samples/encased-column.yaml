# yaml-language-server: $schema=../schemas/member.schema.json
# A steel reinforced concrete (SRC) column. The H stands at the centre, with its web along D.
name: 2C3
type: column
concrete: {fc: 30}
section: {b: 750, D: 850}
main_bars: {steel: SD345, dt: 75, top: 4-D25, bottom: 4-D25, side: 4-D25}
hoops: {bars: 2-D13@100, steel: SD295}
steel_shape:
  shape: H-550x250x12x22     # depth x width x web x flange, always in mm
  fy: 325                    # the yield strength, not the 490 of SN490
clear_length: 3200
bracing: braced
loads:
  - {name: seismic X+, N: 4200, V: 1280, M: 2050}
  - {name: seismic X-, N: 900, V: -900, M: -1450}
