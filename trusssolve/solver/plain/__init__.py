"""The short way for a small, plain truss: `single` for one, and `stacks` for many variants at once.

A truss is plain if it passes the certificate with digits to spare, and the full solver would have
nothing to say of it. Any other is left to that. So where `accuracy/` and `stability/` measure and
explain, the modules here only ask whether a truss is well clear of the same thresholds.

Arrays have an axis of c cases. In a stack, those that differ between variants have one of v before
it, which the shapes leave out.
"""
