"""Equilibrium, which every method of statics shares."""
