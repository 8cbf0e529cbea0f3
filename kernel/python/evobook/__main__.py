import sys

from evobook.cli import main

sys.exit(main())
