# Where does the truck do most harm? Ask `trusssolve influence truck.yaml --case dead`.
title: Truck on a Pratt bridge
units: {length: m, force: kN, displacement: mm}
defaults: {E: 200 GPa, A: 5000 mm^2}  # only displacements need these

nodes:
  A: [0, 0]
  B: [6, 0]
  C: [12, 0]
  D: [18, 0]
  E: [24, 0]
  F: [6, 4.5]
  G: [12, 4.5]
  H: [18, 4.5]

elements:
  AB: [A, B]
  BC: [B, C]
  CD: [C, D]
  DE: [D, E]
  AF: [A, F]
  FG: [F, G]
  GH: [G, H]
  HE: [H, E]
  BF: [B, F]
  CG: [C, G]
  DH: [D, H]
  FC: [F, C]
  HC: [H, C]

supports: {A: pin, E: roller}

cases:
  dead:
    loads: {B: [0, -60], C: [0, -60], D: [0, -60]}

moving_load:
  path: [A, B, C, D, E]
  axles: [40, 160]  # from the front
  spacing: 4
  uniform: 9  # kN/m
