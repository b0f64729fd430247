"""`python -m xsdd` is the command line."""

import os
import subprocess
import sys

from ._child import PROGRAM

if __name__ == "__main__":
    if sys.platform == "win32":
        sys.exit(subprocess.call([PROGRAM, *sys.argv[1:]]))
    os.execv(PROGRAM, ["xsdd", *sys.argv[1:]])
