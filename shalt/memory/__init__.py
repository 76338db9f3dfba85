"""The user's store of pairs, choices and terms, and what is recalled from it."""
