# yaml-language-server: $schema=../schemas/member.schema.json
# A floor girder that acts with its slab.
name: 大梁 3G1
type: beam
concrete: {fc: 27}
section:
  b: 400                     # the web, which alone resists shear
  D: 750
  flange: {width: 1600, thickness: 150}
main_bars:
  steel: SD345
  cover: 40                  # clear cover to the stirrups, in place of dt
  top: [4-D25, 2-D25]        # two rows, outermost first
  bottom: 4-D25
  slab: {bars: 12-D10, steel: SD295}   # counted in hogging only
stirrups: {bars: 3-D13@100, steel: SD295}
clear_length: 6000
loads:
  - {name: support, V: 200, M: -640}
  - {name: midspan, V: 40, M: 380}
checks:
  shear: {margin: 1.1}       # it must yield in flexure before it fails in shear
