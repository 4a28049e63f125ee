# yaml-language-server: $schema=../../schemas/member.schema.json
# Spandrel walls shorten this column, and it fails in shear. Try --explain and --suggest.
name: 柱 2C7
type: column
concrete: {fc: 24}
section: {b: 550, D: 550}
main_bars: {steel: SD345, dt: 60, top: 4-D25, bottom: 4-D25, side: 4-D25}
hoops: {bars: 2-D10@100, steel: SD295}
clear_length: 1500
bracing: braced
loads:
  - {name: seismic, N: 1200, V: 680, M: 510}
