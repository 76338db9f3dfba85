"""Plain data: trees, dependency structures, concept graphs and errors."""
