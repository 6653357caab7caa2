"""The lightest areas that pass `check`."""
