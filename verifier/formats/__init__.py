"""Trusted: files and their encodings, WCNF, result files and solver logs."""
