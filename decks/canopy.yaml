# The areas are first guesses: `size` picks a tube for the ties, and one for the struts.
title: Canopy from stock tubes
units: {length: m, force: kN, stress: MPa}
sections:
  tie: {A: 300 mm^2}
  strut: {A: 600 mm^2}
  CHS 27: {diameter: 26.9 mm, thickness: 2.6 mm}
  CHS 34: {diameter: 33.7 mm, thickness: 2.6 mm}
  CHS 48: {diameter: 48.3 mm, thickness: 3.2 mm}
  CHS 60: {diameter: 60.3 mm, thickness: 3.2 mm}
defaults: {E: 210 GPa, density: 7850 kg/m^3, yield: 275}
nodes:
  A: [0, 0]
  B: [2, 0]
  C: [4, 0]
  D: [0, 1.5]
  E: [2, 0.75]
elements:
  AB: {nodes: [A, B], section: strut}
  BC: {nodes: [B, C], section: strut}
  AE: {nodes: [A, E], section: strut}
  BE: {nodes: [B, E], section: tie}
  DE: {nodes: [D, E], section: tie}
  EC: {nodes: [E, C], section: tie}
supports: {A: pin, D: pin}
loads: {B: [0, -12], C: [0, -6]}
limits: {safety_factor: 1.5}
sizing: {choices: [CHS 27, CHS 34, CHS 48, CHS 60]}
