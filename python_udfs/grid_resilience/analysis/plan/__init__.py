"""Choosing the projects that give the most for a budget."""
