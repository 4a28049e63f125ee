# yaml-language-server: $schema=../schemas/member.schema.json
# One metre of a box culvert, 4.0 m wide and 3.5 m high inside, with bars as its drawing gives them.
# The forces are for that metre, from a frame analysis, and are already factored.
defaults:
  concrete: {fc: 30}
  main_bars: {steel: SD345, dt: 100}
members:
  - name: top slab
    type: beam
    section: {b: 1000, D: 500}
    main_bars: {top: D19@125, bottom: D22@125}
    hoops: {bars: 4-D13@200, steel: SD345}     # four legs in each metre, every 200 mm along the span
    clear_length: 4000
    loads:
      - {name: midspan, N: 90, V: 0, M: 260}
      - {name: haunch, N: 90, V: 290, M: -120}
  - name: side wall
    type: beam                                 # bottom is the inside face
    section: {b: 1000, D: 450}
    main_bars: {top: D19@125, bottom: D19@125}
    hoops: {bars: 4-D13@150, steel: SD345}
    clear_length: 3500
    loads:
      - {name: mid-height, N: 340, V: 0, M: 60}
      - {name: top, N: 340, V: 150, M: -150}
  - name: top corner
    type: knee_joint
    section: {b: 1000, D: 500}                 # the slab
    main_bars: {outer: D19@125, inner: D22@125}
    hoops: {bars: 4-D13@200, steel: SD345}
    second_leg:                                # the wall, where it differs
      section: {D: 450}
      main_bars: {inner: D19@125}
      hoops: {bars: 4-D13@150}
    haunch: {size: 200, bars: D16@250}
    loads:                                     # about the joint's centre; a positive moment opens the corner
      - {name: permanent, N: 90, V: 190, M: -190}
      - {name: racking closed, N: 120, V: 210, M: -235}
      - {name: racking open, N: 40, V: 60, M: 110}
