# yaml-language-server: $schema=member.schema.json
# For completion in an editor: rccheck schema -o member.schema.json
name: C1
type: column
code: aci-318-19             # or ec2-2004, aij-2018, or nominal for unfactored strengths
units: SI                    # mm, MPa, kN, kN.m; or kgf, or US. Any value may carry its own unit.
concrete: {fc: 30}           # cylinder strength
section: {b: 600, D: 600}    # D lies in the plane of bending
# section: {outline: [[0, 0], [900, 0], [900, 300], [300, 300], [300, 900], [0, 900]], web: {b: 300, d: 830}}
#   # any shape; its main_bars are lines: [{bars: 5-D25, from: [70, 70], to: [830, 70]}, ...]
main_bars:
  steel: SD390               # a grade, or the yield strength
  dt: 70                     # from the face to the bars' centre
  top: 4-D25
  bottom: 4-D25
  side: 4-D25                # both side faces together
hoops:
  bars: 4-D13@100            # legs-size@spacing
  cross_legs: 4              # those that run along b
  steel: SD295
# steel_shape: {shape: H-400x200x8x13, fy: 235}   # an encased H, with its web along D
# far_end: {main_bars: {steel: SD390, dt: 70, top: 5-D25, bottom: 5-D25}}   # for aij-2018
clear_length: 2400           # between the beams' faces
bracing: braced              # also if the analysis includes P-Δ; or cantilever
# With a seismic system, as in code: {name: aci-318-19, system: special}:
# end_hoops: {bars: 4-D13@80, cross_legs: 4, steel: SD295, length: 600}   # in the hinge region at each end
# base: false                # for dcm: a column above the building's base
loads:                       # already factored; N is positive in compression
  - {name: seismic X+, N: 1800, V: 515, M: 620}
  - {name: seismic X-, N: 400, V: -475, M: -575}
# checks:
#   shear: {compare: all, margin: 1.25}
