"""A versioned conformance set: instances, each with a certified result, and an index."""

from verifier.fuzz.corpus.folder import read_corpus, write_corpus

__all__ = ["read_corpus", "write_corpus"]
