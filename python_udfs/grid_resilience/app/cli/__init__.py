"""The `gridres` command: one module for each subcommand, with `add_arguments` and `main`."""
