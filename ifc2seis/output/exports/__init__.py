"""The derived structure for other programs."""
