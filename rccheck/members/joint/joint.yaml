# yaml-language-server: $schema=member.schema.json
# For completion in an editor: rccheck schema -o member.schema.json
# A joint takes no loads: its demand is the force in its beams' bars when they yield.
name: J1
type: joint
units: SI                    # mm and MPa; or kgf, or US. Any value may carry its own unit.
concrete: {fc: 30}           # cylinder strength
column:
  section: {b: 700, D: 700}  # the column below; D lies along the beams
  # For a code's rules. Or write the name of a member, as in column: C1 and beams: [G1, G2].
  # main_bars: {steel: SD390, dt: 65, top: 5-D25, bottom: 5-D25, side: 6-D25}
  # hoops: {bars: 4-D13@100, cross_legs: 4, steel: SD295}
  # N: [900, 2400]           # the minimum and the maximum
  # along: b                 # if the side b lies along the beams
beams:                       # one or two, in line
  - section: {b: 400, D: 750}
    main_bars: {steel: SD345, dt: 65, top: 5-D25, bottom: 4-D25}
  - section: {b: 400, D: 750}
    main_bars: {steel: SD345, dt: 65, top: 4-D25, bottom: 4-D25}
    offset: 100              # from the column's centre line; optional
column_above: true
storey_height: 3500          # the mean of the storeys above and below
transverse_beams: false      # true needs cross beams on both sides
# anchorage: 550             # with one beam: its hooked bars' projected length; 0.75 D if absent
# checks:
#   joint: {margin: 1.1, overstrength: 1.1}
