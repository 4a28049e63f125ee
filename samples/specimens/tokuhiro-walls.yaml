# yaml-language-server: $schema=../../schemas/member.schema.json
# Eight one-storey walls, cycled to failure under a constant axial load by I. Tokuhiro, I. Mitani,
# H. Miyazaki, H. Sugiyama and M. Yatsuda: "Experimental studies on elasto-plastic behaviors of reinforced
# concrete framed walls subjected to cyclic loading, part 2", Kagoshima University (1983).
# In a name, L is a lattice web and F a full one; then come the web's thickness in mm and the panel's in cm.
# A drift is that at the peak load, in the direction that gave the less.
#   rccheck accuracy samples/specimens/tokuhiro-walls.yaml
defaults:
  type: wall
  code: nominal              # no material factors
  units: kgf                 # cm, kgf/cm2 and tf, as the paper gives them
  shear_span: 100            # the jack pushed on the beam's centre line
  panel:
    clear_length: 90
    clear_height: 90
    vertical: {bars: 1-φ6@100, steel: 2660}
    horizontal: {bars: 1-φ6@100, steel: 2660}
  loads:
    - {name: test, N: 40}
  checks:
    wall: {limits: false, compare: all}   # the paper puts no limits on its formulas
members:
  - name: RC-6
    concrete: {fc: 214}
    panel: {thickness: 6}
    columns: &frame1
      section: {b: 20, D: 20}
      main_bars: {steel: 3910, dt: 3, top: 3-D16, bottom: 3-D16, side: 2-D16}
      hoops: {bars: 2-φ6@80, steel: 2660}
    beam: *frame1
    measured: {V: 43.0, drift: 0.37%}
  - name: SRC-L3-6
    concrete: {fc: 187}
    panel: {thickness: 6}
    columns: &frame2
      section: {b: 20, D: 20}
      main_bars: {steel: 3720, dt: 3, top: 2-D13, bottom: 2-D13}
      hoops: {bars: 2-φ6@80, steel: 2660}
      steel_shape: {shape: H-100x50x3x6, fy: 2986, web_fy: 2686, lattice: {area: 0.63, angle: 60}}
    beam: *frame2
    measured: {V: 40.8, drift: 0.376%}
  - name: SRC-F3-6
    concrete: {fc: 187}
    panel: {thickness: 6}
    columns: &frame3
      section: {b: 20, D: 20}
      main_bars: {steel: 3720, dt: 3, top: 2-D13, bottom: 2-D13}
      hoops: {bars: 2-φ6@80, steel: 2660}
      steel_shape: {shape: H-100x50x3x6, fy: 2986, web_fy: 2686}
    beam: *frame3
    measured: {V: 46.6, drift: 0.54%}
  - name: SRC-F5-6
    concrete: {fc: 215}
    panel: {thickness: 6}
    columns: &frame4
      section: {b: 20, D: 20}
      main_bars: {steel: 3720, dt: 3, top: 2-D13, bottom: 2-D13}
      hoops: {bars: 2-φ6@80, steel: 2660}
      steel_shape: {shape: H-100x50x5x7, fy: 3900, web_fy: 4140}
    beam: *frame4
    measured: {V: 48.7, drift: 0.43%}
  - name: RC-10
    concrete: {fc: 203}
    panel: {thickness: 10}
    columns: &frame5
      section: {b: 20, D: 20}
      main_bars: {steel: 3910, dt: 3, top: 3-D16, bottom: 3-D16, side: 2-D16}
      hoops: {bars: 2-φ6@80, steel: 2660}
    beam: *frame5
    measured: {V: 49.7, drift: 0.513%}
  - name: SRC-L3-10
    concrete: {fc: 210}
    panel: {thickness: 10}
    columns: &frame6
      section: {b: 20, D: 20}
      main_bars: {steel: 3720, dt: 3, top: 2-D13, bottom: 2-D13}
      hoops: {bars: 2-φ6@80, steel: 2660}
      steel_shape: {shape: H-100x50x3x6, fy: 2592, web_fy: 2363, lattice: {area: 0.63, angle: 60}}
    beam: *frame6
    measured: {V: 51.6, drift: 0.55%}
  - name: SRC-F3-10
    concrete: {fc: 210}
    panel: {thickness: 10}
    columns: &frame7
      section: {b: 20, D: 20}
      main_bars: {steel: 3720, dt: 3, top: 2-D13, bottom: 2-D13}
      hoops: {bars: 2-φ6@80, steel: 2660}
      steel_shape: {shape: H-100x50x3x6, fy: 2592, web_fy: 2363}
    beam: *frame7
    measured: {V: 54.4, drift: 0.4%}
  - name: SRC-F5-10
    concrete: {fc: 203}
    panel: {thickness: 10}
    columns: &frame8
      section: {b: 20, D: 20}
      main_bars: {steel: 3720, dt: 3, top: 2-D13, bottom: 2-D13}
      hoops: {bars: 2-φ6@80, steel: 2660}
      steel_shape: {shape: H-100x50x5x7, fy: 3031, web_fy: 3417}
    beam: *frame8
    measured: {V: 63.1, drift: 0.482%}
