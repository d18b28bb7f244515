"""From structures to one result. `run.py` runs the steps in order."""
