"""Brings a translated file up to date with its source, and keeps what people wrote in it."""
