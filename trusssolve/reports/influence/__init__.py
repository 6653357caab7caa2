"""The report of `influence`."""
