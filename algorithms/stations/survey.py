"""The stations that are fit to be gridded, and how far apart they lie."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph
from scipy.spatial import ConvexHull, Delaunay, cKDTree

from ..errors import PlumblineError
from ..mapping.plane import as_pairs, group_means, nearest, tree_of, typical_hole
from ..runtime.cancelling import checkpoint

MOST_STATIONS = 1_000_000  # bounds a run's time and memory
FEWEST_STATIONS = 8  # three fix a plane, and the rest must test it
_NARROW = 0.02  # width over length of stations that lie along one line
_SAME_STATION = 0.01  # of the spacing
_MOST_TRIANGULATED = 50_000  # a triangulation cannot be cancelled
_USUAL_TRIANGLES = 0.95  # share of them; the rest span holes and bays
_NEIGHBOURS = 6
_REACH = 1.5  # usual holes; cells farther from every station are no-data
_WIDEST_HOLE = 2.0  # spacings; those between evenly scattered stations are narrower
_BETWEEN_LINES = 0.8  # share of the holes; the smaller half may be slivers along wavering lines
_PROBES = 2_000  # places that measure how much of a survey is no-data
_STRAY = 50.0  # reaches from the others, at which a station's coordinates must be wrong


@dataclass(frozen=True, eq=False)
class Survey:
    places: np.ndarray  # east + i north in metres
    values: np.ndarray
    station: np.ndarray  # of each reading, as an index; −1 for one that is left out
    spacing: float  # the side of the square that a station usually has to itself
    reach: np.ndarray  # how far from each station its data are worth a cell
    tree: cKDTree

    def covers(self, places: np.ndarray, farthest: float = 0.0) -> np.ndarray:
        """`farthest` replaces the stations' own reach."""
        if farthest:
            return np.asarray(nearest(self.tree, places, 1)[0][:, 0] <= farthest)
        covered = np.zeros(len(places), bool)
        for tree, reach in self._by_reach:
            distance, index = tree.query(
                as_pairs(places[~covered]), distance_upper_bound=reach.max()
            )
            covered[~covered] = distance <= reach[np.minimum(index, len(reach) - 1)]
        return covered

    def nodata_share(self) -> float:
        """Of the ground within the stations' convex hull, how much is beyond their reach."""
        pairs = as_pairs(self.places)
        shares = np.random.default_rng(0).random((_PROBES, 2))  # a lattice could follow lines
        probes = pairs.min(axis=0) + shares * np.ptp(pairs, axis=0)
        sides = ConvexHull(pairs, qhull_options="QJ").equations
        probes = probes[(probes @ sides[:, :2].T + sides[:, 2] <= 0).all(axis=1)]
        return float(np.sum(~self.covers(probes @ np.array([1, 1j]))) / max(len(probes), 1))

    def is_worst_nearby(self, sizes: np.ndarray) -> np.ndarray:
        """Of a number for each station: a blunder spoils its neighbours' predictions too."""
        return np.asarray(
            sizes >= sizes[nearest(self.tree, self.places, 2 * _NEIGHBOURS)[1]].max(axis=1)
        )

    @cached_property
    def _by_reach(self) -> list[tuple[cKDTree, np.ndarray]]:
        """Apart, or dense stations would hide the sparse ones that reach farther."""
        octave = np.log2(self.reach / self.reach.min()).astype(int)
        groups = [octave == each for each in np.unique(octave)]
        return [(tree_of(self.places[group]), self.reach[group]) for group in groups]


def make_survey(places: np.ndarray, values: np.ndarray) -> Survey:
    """Readings at one place are averaged, and those far from all others are left out."""
    require_station_count(len(places))
    distinct, station = np.unique(places.round(2), return_inverse=True)
    _require_enough(distinct)
    hole, tree = typical_hole(distinct), tree_of(distinct)
    distance, _ = nearest(tree, distinct, 3)
    kept = (distance[:, 2] < _STRAY * _reaches(distinct, tree, hole))[station]
    _require_area(distinct := np.unique(places[kept].round(2)))
    spacing = _spacing(distinct)
    station = np.full(len(places), -1)
    station[kept] = _groups(places[kept], _SAME_STATION * spacing)
    merged = group_means(station[kept], places[kept])
    _require_enough(merged)
    means = np.bincount(station[kept], values[kept]) / np.bincount(station[kept])
    tree = tree_of(merged)
    # Along roads the holes are far wider than the stations' spacing, and need only be bridged.
    hole = max(typical_hole(distinct, _BETWEEN_LINES) / 2, min(hole, _WIDEST_HOLE * spacing))
    return Survey(merged, means, station, spacing, _reaches(merged, tree, hole), tree)


def require_station_count(count: int) -> None:
    if count > MOST_STATIONS:
        raise PlumblineError(
            f"There are over {MOST_STATIONS:,} stations, which is the limit. Select a part of them."
        )


def _require_enough(places: np.ndarray) -> None:
    if len(places) < FEWEST_STATIONS:
        raise PlumblineError(
            f"Only {len(places)} places have a value, and a grid needs {FEWEST_STATIONS}. Check "
            "VALUE_FIELD, and that the stations have coordinates."
        )


def _require_area(places: np.ndarray) -> None:
    _require_enough(places)
    length, width = np.linalg.svd(as_pairs(places - places.mean()), compute_uv=False)
    if width < _NARROW * length and width / np.sqrt(len(places)) < typical_hole(places):
        raise PlumblineError(
            "The stations lie along one line, and cover no area. Make a traverse of them with "
            "“Profiles from points”."
        )


def _reaches(places: np.ndarray, tree: cKDTree, hole: float) -> np.ndarray:
    """Wider where all stations are sparse, as around a detailed survey, but not for a lone one."""
    checkpoint()
    distance, index = nearest(tree, places, _NEIGHBOURS + 1)
    own = distance[:, _NEIGHBOURS // 2]
    return np.maximum(_REACH * hole, _REACH * np.median(own[index], axis=1))


def _spacing(places: np.ndarray) -> float:
    checkpoint()
    sample = places[np.argsort(np.abs(places - places.mean()))[:_MOST_TRIANGULATED]]
    a, b, c = sample[Delaunay(as_pairs(sample - sample[0]), qhull_options="QJ").simplices].T
    doubled = np.abs(((b - a).conjugate() * (c - a)).imag)
    doubled = doubled[doubled > 1e-4 * np.quantile(doubled, 0.75)]  # slivers along a straight edge
    return float(np.sqrt(doubled[doubled <= np.quantile(doubled, _USUAL_TRIANGLES)].mean()))


def _groups(places: np.ndarray, within: float) -> np.ndarray:
    """A number for each station, shared by readings that are closer than `within`."""
    cells, cell = np.unique((places / within).round(), return_inverse=True)
    distance, index = nearest(tree_of(cells), cells, 2)
    close = np.flatnonzero(distance[:, -1] < 1.5)
    pairs = close[index[index[close, -1], -1] == close]  # only mutual ones, so that none chain
    links = sparse.coo_matrix((np.ones(len(pairs)), (pairs, index[pairs, -1])), (len(cells),) * 2)
    return np.asarray(csgraph.connected_components(links, directed=False)[1][cell])
