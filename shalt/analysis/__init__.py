"""From text to dependency structures, and from those to packed concepts."""
