"""Puts the readings of one line in order from their positions alone."""

from __future__ import annotations

import numpy as np
from scipy import ndimage, sparse
from scipy.sparse import csgraph

from ..errors import LineError
from ..profile import MIN_SAMPLES
from ..runtime.cancelling import checkpoint
from ..sampling.resampling import LONGEST_BRIDGE, typical_spacing
from .plane import as_pairs, long_axis, nearest, tree_of

MAX_UNORDERED = 300_000  # readings on one line
_MAX_PIECES = 5_000  # chaining costs their square, and no one path has so many
_SCATTERED = (
    "its points are scattered over an area and do not follow one path. Choose the field that "
    "names the lines, or make a raster of the points with “Grid stations”"
)
_NEARBY_STEPS = 7  # in the running median, which a few gaps then cannot sway
_GAP_OVER_NEARBY = 3  # a smaller jump is only sparser stations
_BACKWARD = -0.8  # correlation with the given order, below which that ran the other way
_SHARPEST_STEP = -0.1  # cosine of a turn: a right angle passes, and doubling back does not
_BRANCH_SHARE = 0.03  # of the path's length, within which a point counts as on it
_BRANCH_SPACINGS = 1.5  # the same in spacings, for short paths
_MOST_ASIDE = 0.15  # share of the points off the path; more cover an area
_NARROW = 0.15  # width over length of points that can only be a line, however they jitter
_CLOSEST = 7  # a point and the six around it; along a line they are its next ones
_DETOUR = 1.6  # the way along the path to a neighbour, over the direct one
_LONG_WAY = 0.06  # share of the path's length; jitter makes only shorter detours
_MOST_WINDING = 1 / 3  # share of the points with such a neighbour
_NEIGHBOURS = 9  # a point and the eight around it, were they a grid


def split_at_gaps(places: np.ndarray) -> list[np.ndarray]:
    """The indices of each stretch between long gaps. Sparser stations are not gaps."""
    steps = np.abs(np.diff(places))
    if not len(steps):
        return [np.arange(len(places))]
    usual = typical_spacing(np.append(0, np.cumsum(steps)))
    nearby = ndimage.median_filter(steps, _NEARBY_STEPS, mode="mirror")
    gaps = (steps > LONGEST_BRIDGE * usual) & (steps > _GAP_OVER_NEARBY * nearby)
    return np.split(np.arange(len(places)), np.flatnonzero(gaps) + 1)


def path_order(places: np.ndarray) -> np.ndarray:
    """The order in which a line passes `places`, which is the given one if that makes sense."""
    given = np.arange(len(places))
    if len(places) < 3:
        return given
    pieces = split_at_gaps(places)
    if not all(_is_steady(places[piece], len(pieces) == 1) for piece in pieces):
        pieces = _connected_pieces(places)
    elif len(pieces) == 1:
        return given
    order = _chained(places, pieces)
    return order[::-1] if np.corrcoef(order, given)[0, 1] < _BACKWARD else order


def _is_steady(places: np.ndarray, whole: bool) -> bool:
    """Whether this is a pass as it was flown or walked: one that never doubles back."""
    steps = np.diff(places)
    forward = (steps[1:] * steps[:-1].conjugate()).real >= _SHARPEST_STEP * np.abs(
        steps[1:] * steps[:-1]
    )
    return (whole or len(places) >= MIN_SAMPLES) and bool(forward.all())


def _connected_pieces(places: np.ndarray) -> list[np.ndarray]:
    """The stretches of the shortest network that joins the points, each from end to end."""
    if len(places) > MAX_UNORDERED:
        raise LineError(
            f"its {len(places):,} readings are out of order, and at most {MAX_UNORDERED:,} can be "
            "sorted by position. Choose the fields that name the lines and order the readings"
        )
    network = _shortest_network(places)
    usual = typical_spacing(np.append(0, np.cumsum(network.data)))
    network.data[network.data > LONGEST_BRIDGE * usual] = 0
    network.eliminate_zeros()
    count, labels = csgraph.connected_components(network, directed=False)
    last_of_each = np.cumsum(np.bincount(labels)) - 1

    def from_the_farthest(distance: np.ndarray) -> np.ndarray:
        checkpoint()
        ends = np.lexsort((distance, labels))[last_of_each]
        return csgraph.dijkstra(network, directed=False, indices=ends, min_only=True)

    from_start = from_the_farthest(from_the_farthest(np.zeros(len(places))))
    from_end = from_the_farthest(from_start)
    trunk = np.asarray(ndimage.maximum(from_start, labels, np.arange(count)))[labels]
    branch = (from_start + from_end - trunk) / 2
    if np.mean(branch > np.maximum(_BRANCH_SHARE * trunk, _BRANCH_SPACINGS * usual)) > _MOST_ASIDE:
        raise LineError(_SCATTERED)
    if _winds(places, (from_start - from_end) / 2, trunk, labels, usual):
        raise LineError(_SCATTERED)
    order = np.lexsort((from_start, from_start - from_end, labels))
    return np.split(order, last_of_each[:-1] + 1)


def _winds(
    places: np.ndarray, along: np.ndarray, trunk: np.ndarray, piece: np.ndarray, usual: float
) -> bool:
    """Whether the path often passes close to itself, as one through an area's stations must."""
    length, width = np.linalg.svd(as_pairs(places - places.mean()), compute_uv=False)
    if width < _NARROW * length:
        return False
    distance, index = nearest(tree_of(places), places, _CLOSEST)
    around = np.abs(along[index] - along[:, None]) * (piece[index] == piece[:, None])
    far = around > np.maximum(_DETOUR * np.maximum(distance, usual), _LONG_WAY * trunk[:, None])
    return bool(far.any(axis=1).mean() > _MOST_WINDING)


def _shortest_network(places: np.ndarray) -> sparse.csr_matrix:
    count = len(places)
    _, neighbours = nearest(tree_of(places), places, _NEIGHBOURS)
    # Neighbours alone would leave tight clusters, such as repeated stations, unconnected.
    along = np.argsort((places / long_axis(places)).real, kind="stable")
    following = np.empty(count, int)
    following[along] = np.append(along[1:], along[-1])
    ends = np.column_stack([neighbours, following]).ravel()
    starts = np.repeat(np.arange(count), neighbours.shape[1] + 1)
    graph = sparse.csr_matrix((np.ones(len(ends)), (starts, ends)), shape=(count, count)).tocoo()
    graph.data = np.abs(places[graph.row] - places[graph.col]) + 1e-6  # zero would mean no edge
    checkpoint()
    return csgraph.minimum_spanning_tree(graph).tocsr()


def _chained(places: np.ndarray, pieces: list[np.ndarray]) -> np.ndarray:
    """The pieces end to end, each turned to start near the end of the one before."""
    if len(pieces) > _MAX_PIECES:
        raise LineError(_SCATTERED)
    ends = places[[piece[end] for piece in pieces for end in (0, -1)]]
    cost, used = (ends / long_axis(places)).real, np.zeros(len(ends), bool)
    chain = []
    for _ in pieces:
        number, backward = divmod(int(np.where(used, np.inf, cost).argmin()), 2)
        chain.append(pieces[number][::-1] if backward else pieces[number])
        used[2 * number : 2 * number + 2] = True
        cost = np.abs(ends - places[chain[-1][-1]])
    return np.concatenate(chain)
