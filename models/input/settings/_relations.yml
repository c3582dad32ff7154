version: 2

models:
  - name: inp_gridres__relations
    description: One row for each relation that a setting names, with its size and digest, as run_inputs shows them.
