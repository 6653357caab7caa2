"""What the instructor knows of a class: who has which numbers, who is late, marks set by hand."""
