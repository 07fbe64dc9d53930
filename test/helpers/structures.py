"""Grids over ideal bodies, and ways to read a structure map. Places are east + i north."""

import numpy as np

from plumbline.algorithms.profile import heading


def places(rows, columns=None, cell=50.0):
    """Of a grid's cells, from its middle."""
    east, south = (cell * (np.arange(n) - (n - 1) / 2) for n in (columns or rows, rows))
    return east - 1j * south[:, None]


def across(place, azimuth):
    return (place * np.conjugate(heading(azimuth))).real


def anomaly_of(bodies, place, field, azimuth, height=0.0):
    """Of long bodies, whose profile runs along `azimuth`."""
    return sum(body.anomaly(across(place, azimuth), field, azimuth, height) for body in bodies)


def noisy(values, share=0.002, seed=0):
    """With white noise of a `share` of the steepest change from one cell to the next."""
    size = max(np.abs(np.diff(values, axis=axis)).max() for axis in (0, 1))
    return values + np.random.default_rng(seed).normal(0, 4 * share * size, values.shape)


def records(columns):
    return [dict(zip(columns, values)) for values in zip(*columns.values())]


def trusted_traces(found):
    return [trace for trace in records(found.traces) if trace["quality"] != "poor"]


def compact(found):
    return [p for p in records(found.points) if not p["trace_id"] and p["quality"] != "poor"]


def dip_along(row, azimuth):
    """From 0 to 180, down from `azimuth`."""
    ahead = np.cos(np.radians(row["dip_dir"] - azimuth)) > 0
    return row["dip"] if ahead else 180 - row["dip"]
