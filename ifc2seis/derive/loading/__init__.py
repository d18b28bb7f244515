"""Step 5: weights, masses and loads, and the finished structure."""
