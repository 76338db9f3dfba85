"""Builds, tunes and scores the shipped case base."""
