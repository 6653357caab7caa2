title: Footbridge
units: {length: m, force: kN, stress: MPa, displacement: mm}
defaults: {E: 200 GPa, A: 1000 mm^2}
nodes:
  A: [0, 0]
  B: [4, 0]
  C: [8, 0]
  D: [12, 0]
  E: [4, 3]
  F: [8, 3]
elements:
  AB: [A, B]
  BC: [B, C]
  CD: [C, D]
  AE: [A, E]
  EF: [E, F]
  DF: [D, F]
  BE: [B, E]
  CF: [C, F]
  BF: [B, F]
supports: {A: pin, D: roller}
loads:
  B: [0, -36]
  F: [12, 0]
answers:
  reactions: {A: {ry: 21}, D: {ry: 15}}
  forces: {AE: 35 C, AB: 40 T, BF: 25 T}
