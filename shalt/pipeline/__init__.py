"""The stages put together for one direction, and what is made from their derivations."""
