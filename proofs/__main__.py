import sys

from proofs.cli import main
from verifier.commands.console import guarded

if __name__ == "__main__":
    sys.exit(guarded(main))
