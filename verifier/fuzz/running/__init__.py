"""Run a solver on instances, here or on a cluster, and judge its answers."""
