# yaml-language-server: $schema=../../schemas/member.schema.json
# One storey in one file. The loads come from a frame program's table, by member name.
defaults:
  concrete: {fc: 30}
  main_bars: {steel: SD345, dt: 65}
  hoops: {steel: SD295}
  bracing: braced
  loads: loads.csv
members:
  - name: 2C1
    type: column
    section: {b: 650, D: 650}
    main_bars: {top: 5-D25, bottom: 5-D25, side: 6-D25}
    hoops: {bars: 4-D13@100}
    clear_length: 2700
  - name: 2C2
    type: column
    section: {b: 550, D: 550}
    main_bars: {top: 4-D25, bottom: 4-D25, side: 4-D25}
    hoops: {bars: 2-D13@100}
    clear_length: 2700
  - name: 3G1
    type: beam
    section: {b: 400, D: 750}
    main_bars: {top: 5-D25, bottom: 4-D25}
    hoops: {bars: 2-D13@150}
    clear_length: 5900
