"""Section models: polygons with physical properties, their anomalies, and their fit to a line."""
