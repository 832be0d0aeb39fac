"""Untrusted: certificates for other checkers."""
