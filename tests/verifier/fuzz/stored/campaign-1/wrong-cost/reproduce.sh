#!/bin/sh
# Runs the solver again and judges its answer. Start it where the campaign was started.
# The solver alone: python3 examples/rounding_solver.py instance.wcnf
exec python -m verifier fuzz --solver 'python3 examples/rounding_solver.py {}' --timeout 10 --replay "$(dirname "$0")/instance.wcnf"
