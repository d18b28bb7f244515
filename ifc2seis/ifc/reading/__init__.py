"""From IFC files to parts. `drawing.py` runs the steps in order."""
