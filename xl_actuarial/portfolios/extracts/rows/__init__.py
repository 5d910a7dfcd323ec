"""A file's rows: those by which it is judged, its totals, and the rest as columns."""
