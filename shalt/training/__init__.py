"""Evaluation, tuning, and the review of the user's cases."""
