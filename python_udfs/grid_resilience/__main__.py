import sys

from grid_resilience.app.cli.main import main

sys.exit(main())
