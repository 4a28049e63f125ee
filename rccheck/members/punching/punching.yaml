# yaml-language-server: $schema=member.schema.json
# For completion in an editor: rccheck schema -o member.schema.json
name: P1
type: punching
code: ec2-2004               # or aci-318-19
units: SI                    # mm, MPa, kN, kN.m; or kgf, or US. Any value may carry its own unit.
concrete: C30/37
position: edge               # or interior, or corner; the column is flush with the free edges
column: {section: 400x500}   # D lies in the plane of M, and runs across the edge
thickness: 250
main_bars: {steel: B500B, cover: 25, top: T16@150}
cross_bars: {top: T16@150}
shear_bars:                  # optional
  type: studs                # or stirrups
  bars: 10-T10               # one row around the column
  first: 80                  # from the column's face
  spacing: 150
  rows: 4
  steel: B500B
# openings: [{x: 900, y: 0, width: 300, height: 300}]   # from the column's centre, x along D
loads:                       # factored; a positive moment moves the reaction toward the interior
  - {name: ULS, V: 330, M: 60, M_cross: 10}
