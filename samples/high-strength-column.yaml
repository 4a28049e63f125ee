# yaml-language-server: $schema=../schemas/member.schema.json
# The column that Sun, Sakino, Kitajima and Fukuhara analyse in their paper on high-strength bars without
# a yield plateau. Try: rccheck curve samples/high-strength-column.yaml
#
# From the paper: the section, the shear span, the concrete's design strength, the D13 bars of KSS785 with
# their measured properties, and confinement by mild steel plate.
# Chosen here, and not compared with the paper's figure of the column: the number and place of
# the bars, the tube's thickness and strength, and the loads.
name: HC1
type: column
code: nominal                        # unfactored strengths, as in the paper
concrete: {fc: 80, model: newrc}     # newrc credits the tube's confinement
section: {b: 250, D: 250}
main_bars:
  # The mean of three tensile tests. `rccheck fit-steel` prints such a line from a test record.
  steel: {model: menegotto-pinto, fy: 915, Es: 175000, fu: 1106, strain_at_fu: 5.29%}
  dt: 30
  top: 4-D13
  bottom: 4-D13
  side: 4-D13
tube: {thickness: 6, steel: 300}     # it confines the concrete, and carries no axial load
shear_span: 625
loads:
  - {name: n = 0.33, N: 1650, M: 180}    # n = N / (b D fc)
  - {name: n = 0.5, N: 2500, M: 180}
