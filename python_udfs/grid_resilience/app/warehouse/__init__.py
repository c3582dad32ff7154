"""Runs the dbt graph for the `gridres` command, and puts its results in place without ever losing the last ones."""
