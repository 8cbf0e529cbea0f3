import os
import sys

# `python -m` looks for modules in the notebook's folder first, where a random.py would win.
if sys.path and sys.path[0] == os.getcwd():
    del sys.path[0]

from evobook.cli import main

sys.exit(main())
