"""Filters of a whole grid in the wavenumber domain."""
