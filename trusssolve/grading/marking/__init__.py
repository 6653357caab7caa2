"""From hand-ins to marks: a whole homework, one student, one deck, and the points."""
