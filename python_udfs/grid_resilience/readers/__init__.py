"""Files as people save them, turned into rows of text. Types, units and clocks are left to the staging models."""
