"""Two bars that meet at a height h, mid-way across a span of 8, under a load P."""

ARCH = """\
units: {length: m, force: kN}
parameters: {P: 10, h: 3, A: 1}
defaults: {E: 1000, A: A}
nodes: {L: [0, 0], R: [8, 0], T: [4, h]}
elements: {a: [L, T], b: [R, T]}
supports: {L: pin, R: pin}
loads: {T: [0, -P]}
"""
ARCH_INP = """\
*PARAMETER
P = 10.
h = 3.
down = -P
*NODE
1, 0., 0.
2, 8., 0.
3, 4., <h>
*ELEMENT, TYPE=T2D2, ELSET=BARS
1, 1, 3
2, 2, 3
*MATERIAL, NAME=M
*ELASTIC
1000.
*SOLID SECTION, ELSET=BARS, MATERIAL=M
1.
*BOUNDARY
1, 1, 2
2, 1, 2
*STEP
*STATIC
*CLOAD
3, 2, <down>
*END STEP
"""
BUCKLE_STEP = "*STEP, NAME=sway\n*BUCKLE\n1\n*CLOAD\n3, 2, <down>\n*END STEP\n"
BUCKLING_ARCH_INP = ARCH_INP.replace("*STEP\n", f"{BUCKLE_STEP}*STEP\n")
