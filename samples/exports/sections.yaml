# yaml-language-server: $schema=../../schemas/member.schema.json
# The bars of each section of model.csv, whose forces are made up: --loads samples/exports/model.csv
defaults:
  concrete: {fc: 30}
members:
  - name: C500x500
    type: column
    bracing: braced
    section: {b: 500, D: 500}
    main_bars: {steel: SD390, cover: 40, top: 4-D22, bottom: 4-D22, side: 4-D22}
    hoops: {bars: 4-D10@100, cross_legs: 4, steel: SD345}
  - name: G350x650
    type: beam
    section: {b: 350, D: 650}
    main_bars: {steel: SD390, cover: 40, top: 4-D25, bottom: 3-D22}
    hoops: {bars: 2-D13@125, steel: SD345}
