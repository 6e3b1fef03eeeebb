import sys

from bench.scorer.command import main

sys.exit(main(sys.argv[1:]))
