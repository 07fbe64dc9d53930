# qgis.PyQt as Qt 6, so that mypy refuses spellings that only Qt 5 knows.
