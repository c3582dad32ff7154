"""Fits, risk and tests on arrays and frames. Nothing here knows of dbt, files or the command line."""
