"""Set a class its problems, and mark what it hands in.

`assignment` draws each student's numbers. `intake` finds whose file is whose, and `course` holds
that against the roster and the other lists. `marking` takes each student in turn: `reading` reads
the files, `choosing` picks the deck for each key, and `comparison` finds what differs. `likeness`
compares the class, `course` applies lateness and overrides, and `sheets` and `output` write the
marks.
"""
