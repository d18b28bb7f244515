"""Step 3: the walls that carry, as piers."""
