# The classic test of sizing. Its least weight is 5,060.85 lb.
title: Ten-bar cantilever
units: {length: in, force: kip, stress: ksi}
parameters: {bay: 360, P: 100}
defaults: {E: 10000, density: 0.1 lb/in^3, A: 10}
nodes:
  1: [2*bay, bay]
  2: [2*bay, 0]
  3: [bay, bay]
  4: [bay, 0]
  5: [0, bay]
  6: [0, 0]
elements:
  1: [5, 3]
  2: [3, 1]
  3: [6, 4]
  4: [4, 2]
  5: [3, 4]
  6: [1, 2]
  7: [5, 4]
  8: [6, 3]
  9: [3, 2]
  10: [4, 1]
supports: {5: pin, 6: pin}
loads: {2: [0, -P], 4: [0, -P]}
limits: {stress: 25, displacement: {x: 2, y: 2}}
sizing: {min_area: 0.1}
