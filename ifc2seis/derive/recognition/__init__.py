"""Step 1: what each solid is, and which structure it belongs to."""
