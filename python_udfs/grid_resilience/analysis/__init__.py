"""Functions of arrays and frames, which know nothing of dbt, files or the commands."""
