# yaml-language-server: $schema=../schemas/member.schema.json
# A small office: a continuous beam, a flat slab with two of its columns, and a pad. The actions are characteristic.
defaults: {code: ec2-2004, concrete: C30/37, main_bars: {steel: B500B, cover: 30}}
members:
- name: B1
  type: beam
  section: 300x600
  main_bars: {top: 4-T20, bottom: 3-T20}
  hoops: {bars: 2-T10@200, steel: B500B}
  clear_length: 6600
  support: end_span
  anchorage: {length: 1200, hook: false}
  loads:
  - {kind: dead, at: span, M: 66, V: 0}
  - {kind: live, at: span, M: 36, V: 0}
  - {kind: dead, at: support, M: -109, V: 83}
  - {kind: live, at: support, M: -54, V: 41}
- name: S1
  type: slab
  thickness: 275
  main_bars: {bottom: T12@150, top: T16@125}
  cross_bars: {bottom: T12@150, top: T16@125}
  clear_length: 6600
  support: flat_slab
  loads:
  - {kind: dead, at: span, M: 25, M_cross: 23, M_twist: 3, V: 0, V_cross: 0}
  - {kind: live, at: span, M: 9, M_cross: 8, M_twist: 1, V: 0, V_cross: 0}
  - {kind: dead, at: column strip, M: -60, M_cross: -55, V: 48, V_cross: 45}
  - {kind: live, at: column strip, M: -22, M_cross: -20, V: 17, V_cross: 16}
- name: P-interior
  type: punching
  position: interior
  column: {section: 400x400}
  thickness: 275
  main_bars: {top: T16@125}
  cross_bars: {top: T16@125}
  shear_bars: {type: studs, bars: 14-T10, first: 90, spacing: 160, rows: 3, steel: B500B}
  openings: [{x: 1000, y: 0, width: 300, height: 300}]
  loads: [{kind: dead, V: 385, M: 10}, {kind: live, V: 140, M: 15}]
- name: P-edge
  type: punching
  position: edge
  column: {section: 400x400}
  thickness: 275
  main_bars: {top: T16@125}
  cross_bars: {top: T16@125}
  loads: [{kind: dead, V: 150, M: 40}, {kind: live, V: 55, M: 15}]
- name: F1
  type: footing
  plan: 3000x3000
  thickness: 700
  column: {section: 400x400}
  main_bars: {cover: 75, bottom: 15-T20}
  cross_bars: {bottom: 15-T20}
  allowable_pressure: 230 kPa
  surcharge: 10 kPa
  loads: [{kind: dead, N: 1190, M: 10}, {kind: live, N: 420, M: 15}]
