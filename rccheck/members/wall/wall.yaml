# yaml-language-server: $schema=member.schema.json
# For completion in an editor: rccheck schema -o member.schema.json
name: W1
type: wall
units: SI                    # mm, MPa, kN, kN.m; or kgf, or US. Any value may carry its own unit.
concrete: {fc: 24}           # cylinder strength
panel:
  thickness: 200
  clear_length: 5400         # between the columns' faces; without columns, length: the whole length
  clear_height: 2900         # from the base to the beam's underside
  cover: 40                  # to the horizontal bars, which lie outside the vertical ones
  vertical: {bars: 2-D13@200, steel: SD295}      # layers-size@spacing; or ratio: 0.6%
  horizontal: {bars: 2-D13@200, steel: SD295}
  # openings: [{width: 900, height: 600, x: 1200, y: 900}]   # x, y: its lower left corner; optional
columns:                     # each of the two; optional
  section: {b: 700, D: 700}  # D lies along the wall
  main_bars: {steel: SD345, dt: 65, top: 4-D25, bottom: 4-D25, side: 4-D25}
  hoops: {bars: 2-D13@100, steel: SD295}
  # steel_shape: {shape: H-400x200x8x13, fy: 235}
# boundary:                  # in place of columns: each end of a plain wall
#   length: 600
#   bars: 8-D25              # half on each face
#   steel: SD345
#   hoops: {bars: 2-D13@100, cross_legs: 4, steel: SD295}   # legs along the wall, and through it
# wall_height: 24000         # above this section, for aci-318-19
# storeys: 8
# design_displacement: 200   # at the top of a special wall
beam:                        # optional; the frame's own strength, which is partly inferred, needs it
  section: {b: 450, D: 750}
  main_bars: {steel: SD345, dt: 65, top: 4-D25, bottom: 4-D25}
  stirrups: {bars: 2-D13@200, steel: SD295}
# shared_columns: 1          # for aij-2018: columns that also frame the next wall count half
# shear_span: 10000          # from the base to the point of zero moment; with it, V implies M
loads:                       # already factored; N is on the whole wall, and M at its base
  - {name: seismic, N: 3000, V: 2000, M: 20000}
  # - {name: uneven, N: 3000, N_left: 1200, V: 2000, M: 20000, drift: 1/400}   # +M lifts the left column
  # - {name: wind, N: 3000, V_cross: 15, M_cross: 20}   # out of plane
# checks:
#   wall: {shear: auto, flexure: column-centres, compare: all, frame_size: true}
