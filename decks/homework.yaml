# An answer key, from which `trusssolve assign` draws a problem for each student.
title: Loading-dock canopy
units: {length: m, force: kN, stress: MPa, area: mm^2, displacement: mm}
parameters: {P: 12 kN, W: 4 kN, bay: 2 m, rise: 1.5 m}
defaults: {E: 200 GPa, A: 600}
nodes:
  A: [0, 0]
  B: [bay, 0]
  C: [2*bay, 0]
  D: [0, rise]
  E: [bay, rise]
elements:
  AB: [A, B]
  BC: [B, C]
  DE: [D, E]
  BD: [B, D]
  BE: [B, E]
  CE: [C, E]
supports:
  A: pin
  D: pin
loads:
  C: [0, -P]
  E: [W, 0]
grading:
  points: 20
  require: {forces: [BD, CE], reactions: [D], displacements: {C: [uy]}}
  vary:
    P: 8:16:0.5 kN
    W: 2:6:0.5 kN
    bay: 1.8:2.6:0.2 m
    rise: [1.2 m, 1.5 m, 1.75 m]
