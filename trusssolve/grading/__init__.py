"""Set a class its problems, and mark what it hands in.

`assignment` draws each student's numbers. `intake` finds whose file is whose, and `course` holds
that against the roster and the other lists. For each student, within the limits of `untrusted`,
`reading` reads the files, `choosing` picks the deck for each key, `comparison` finds what differs,
and `scoring` turns that into a mark. `homework` sums the problems, after `likeness` has compared
the class. `overrides` and `lateness` end the mark; `sheets` and `output` write it.
"""
