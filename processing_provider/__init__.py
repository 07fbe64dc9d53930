"""The Processing provider, and all that reads from or writes to QGIS."""
