"""Decoding, files of pairs and terms, and the cache of compiled knowledge."""
