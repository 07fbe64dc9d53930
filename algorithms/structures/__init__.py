"""Traces and compact bodies over a whole grid, from its two-dimensional wavelet transform."""
