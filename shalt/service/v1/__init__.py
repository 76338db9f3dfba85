"""Shalt's own API, which /openapi.json describes."""
