"""What was filed: the layout of a filing's folder, and the reading of it."""
