"""Step 2: the base and the floors."""
