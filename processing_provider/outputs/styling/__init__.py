"""How layers look when they load, and the depth scale that they share."""
