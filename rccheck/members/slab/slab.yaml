# yaml-language-server: $schema=member.schema.json
# For completion in an editor: rccheck schema -o member.schema.json
name: S1
type: slab
code: ec2-2004               # or aci-318-19, or aij-2018
units: SI                    # mm, MPa, kN, kN.m; or kgf, or US. Any value may carry its own unit.
concrete: C30/37
thickness: 200
# width: 1000                # that the forces act on; 1 m if absent, or 1 ft with US
main_bars:                   # the outer layers
  steel: B500B
  cover: 25                  # or dt, to the bars' centre
  bottom: T12@200
  top: T12@200
cross_bars:                  # at right angles, inside them
  bottom: T10@250
# stirrups: {bars: 5-T8@125, steel: B500B}   # legs in the width
clear_length: 4500
support: simple              # or end_span, interior_span, cantilever, flat_slab
# partitions: true           # the stricter deflection limit
# anchorage: {length: 600, hook: false}
# lap_length: 800
loads:                       # factored, per width; plate forces add M_cross, V_cross and M_twist
  - {name: ULS, M: 30, V: 30}
