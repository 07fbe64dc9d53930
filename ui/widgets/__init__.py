"""Small parts that the dock is built of."""
