"""Whole surveys: readings to lines, and sources to maps. Places are east + i north, in metres."""
