# yaml-language-server: $schema=../schemas/member.schema.json
# A round bridge pier: a cantilever 4 m high.
name: P1
type: column
concrete: {fc: 30}
section: {diameter: 900}
main_bars: {steel: SD345, dt: 90, ring: 24-D32}
hoops: {bars: D16@125, steel: SD345, spiral: true}
shear_span: 4 m
loads:
  - {name: along the bridge, N: 1400, V: 430, M: 1720, ductility: 1.5}
  - {name: skew, N: 1400, V: 300, M: 1200, V_cross: 280, M_cross: 1120}
