"""One truss with many sets of values.

A sweep of its parameters yields one `variant` at a time. `solve_many` keeps all their results in
`arrays`, and solves them in `stacks` where it can.
"""
