"""Set each student their own problem: `plan` their numbers, `record` them, write `handouts`."""
