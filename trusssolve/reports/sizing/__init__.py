"""What is said of `size`: its `summary` for people, and its `records` for programs."""
