"""From the source's concepts to the target's DS: paraphrasing, and the mapping rules inversely."""
