"""What the fitted networks share: their files of weights, and their array operations."""
