# yaml-language-server: $schema=member.schema.json
# For completion in an editor: rccheck schema -o member.schema.json
name: F1
type: footing
code: aci-318-19             # or ec2-2004
units: SI                    # mm, MPa, kN, kN.m; or kgf, or US. Any value may carry its own unit.
concrete: {fc: 30}
plan: 2700x3000              # width x length; the length lies in the plane of M
thickness: 650
column: {section: 400x500}   # concentric, with D along the length
main_bars: {steel: Grade 420, cover: 75, bottom: 14-T20}   # along the length; a count or a spacing
cross_bars: {bottom: 15-T20}
allowable_pressure: 250 kPa  # gross, under service loads
surcharge: 10 kPa            # the footing's own weight is added
# anchorage: {hook: true}
loads:                       # at the top of the footing; or actions, each with a kind
  - {name: ULS, N: 1880, M: 96}
  - {name: SLS, N: 1400, M: 70, service: true}
