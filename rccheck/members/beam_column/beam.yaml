# yaml-language-server: $schema=member.schema.json
# For completion in an editor: rccheck schema -o member.schema.json
name: G1
type: beam
code: aci-318-19             # or ec2-2004, aij-2018, or nominal for unfactored strengths
units: SI                    # mm, MPa, kN, kN.m; or kgf, or US. Any value may carry its own unit.
concrete: {fc: 27}           # cylinder strength
section: {b: 400, D: 750}    # add flange: {width, thickness} for a T
main_bars:
  steel: SD345               # a grade, or the yield strength
  dt: 70                     # from the face to the outer bars' centre
  top: [4-D25, 2-D25]        # rows, outermost first
  bottom: 4-D25              # or by spacing, as D25@100
stirrups:
  bars: 2-D13@150            # legs-size@spacing
  steel: SD295
  # angle: 45                # to the axis, for shear in one direction only
# steel_shape: {shape: H-400x200x8x13, fy: 235}   # an encased H, with its web along D
# near_end: {main_bars: {steel: SD345, dt: 70, top: 4-D25, bottom: 3-D25}}  # if this section is at no end
# far_end: {main_bars: {steel: SD345, dt: 70, top: 5-D25, bottom: 3-D25}}   # for aij-2018
clear_length: 6000           # between the columns' faces
# With a seismic system, as in code: {name: aci-318-19, system: special}:
# end_hoops: {bars: 4-D13@100, steel: SD295, length: 1500}   # in the hinge region at each end
# gravity_shear: 120         # factored, at a face
# coupling: true             # between two walls
# diagonal_bars: {bars: 4-D25, angle: 20, steel: SD345}      # one of a coupling beam's two groups
# compatibility_torsion: true   # if T can be redistributed
loads:                       # already factored; M is positive when it compresses the top
  - {name: support, V: 260, M: -540}
  - {name: midspan, V: 40, M: 330}
# checks:
#   shear: {compare: all, margin: 1.1}
