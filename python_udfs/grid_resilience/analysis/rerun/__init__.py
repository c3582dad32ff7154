"""Rerunning history with outages removed or restored sooner. It works on arrays and tables, not on files."""
