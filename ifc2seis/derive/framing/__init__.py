"""Step 4: joints, members and supports."""
