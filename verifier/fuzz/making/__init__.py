"""Make instances that a solver supports."""
