"""What any stage needs to run well: workers, batches, caches and compiled tables."""
