"""Changes to a model by hand. Each returns new bodies, and leaves the others the same objects.

A corner that bodies share moves in all of them, and one that any of them locks stays.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..errors import PlumblineError
from .body import Body, unused_name
from .measures import measures_of
from .observations import Observations
from .polygons import TOUCHING, following, lean, nearest_on_edges, simplified, winding
from .prisms import shrink_of

Bodies = tuple[Body, ...]
_GROUND_CORNERS = 30  # that an edge gets, to follow the ground


def _rebuilt(body: Body, corners: Sequence[complex], old: Sequence[int | None]) -> Body:
    """`old` holds the earlier place of each corner, so that locks stay with their corners."""
    locks = {new for new, was in enumerate(old, 1) if was is not None and was + 1 in body.fixed}
    names = {name for name in body.fixed if isinstance(name, str)}
    return replace(body, corners=tuple(map(complex, corners)), fixed=frozenset(locks | names))


def held(bodies: Bodies, points: np.ndarray) -> np.ndarray:
    """Whether each point is a locked corner of any body."""
    locked = np.concatenate([body.points[body.locked] for body in bodies])
    return (abs(points[:, None] - locked) <= TOUCHING).any(axis=1)


def moved(
    bodies: Bodies, number: int, corners: Sequence[int], to: np.ndarray, *, alone: bool = False
) -> Bodies:
    """With those corners of one body at new places. `alone` parts them from their neighbours."""
    points = bodies[number].points[list(corners)]
    free = ~held(bodies[number : number + 1] if alone else bodies, points)
    return placed(bodies, points[free], to[free], number if alone else None)


def placed(bodies: Bodies, points: np.ndarray, to: np.ndarray, only: int | None = None) -> Bodies:
    """With the corners at `points` put elsewhere, locked or not."""
    changed = list(bodies)
    for number, body in enumerate(bodies):
        same = abs(body.points[:, None] - points) <= TOUCHING
        if only in (None, number) and same.any():
            corners = np.where(same.any(axis=1), to[same.argmax(axis=1)], body.points)
            changed[number] = replace(body, corners=tuple(corners.tolist()))
    return tuple(changed)


def with_corners(bodies: Bodies, points: np.ndarray) -> Bodies:
    """Each point becomes a corner of every body on whose edge it lies."""
    changed = list(bodies)
    for number, body in enumerate(bodies):
        new = points[(abs(points[:, None] - body.points) > TOUCHING).all(axis=1)]
        shares, steps = nearest_on_edges(new, body.points, following(body.points))
        point, edge = np.nonzero(abs(steps) <= TOUCHING)
        if len(point):
            added = dict(zip(np.round(edge + shares[point, edge], 9).tolist(), new[point]))
            every = sorted([*enumerate(body.corners), *added.items()], key=lambda pair: pair[0])
            old = [place if isinstance(place, int) else None for place, _ in every]
            changed[number] = _rebuilt(body, [corner for _, corner in every], old)
    return tuple(changed)


def welded(bodies: Bodies, number: int) -> Bodies:
    """Where that body touches another, both have a corner."""
    others = [body.points for n, body in enumerate(bodies) if n != number]
    (own,) = with_corners(bodies[number : number + 1], np.concatenate([[], *others]))
    bodies = with_corners(bodies, own.points)
    return (*bodies[:number], own, *bodies[number + 1 :])


def without_corner(bodies: Bodies, number: int, corner: int) -> Bodies:
    """Neighbours along both of its edges lose it too."""
    if len(bodies[number].corners) <= 3:
        raise PlumblineError("A body needs three corners. Delete the whole body instead.")
    before, point, after = np.roll(bodies[number].points, 1 - corner)[:3]
    changed = list(bodies)
    for other, body in enumerate(bodies):
        place = corner if other == number else int(abs(body.points - point).argmin())
        around = np.roll(body.points, 1 - place)[:3]
        same = min(abs(own - [before, point, after]).max() for own in (around, around[::-1]))
        if same <= TOUCHING and len(body.corners) > 3:
            kept = [old for old in range(len(body.corners)) if old != place]
            changed[other] = _rebuilt(body, body.points[kept].tolist(), kept)
    return tuple(changed)


def split(bodies: Bodies, start: complex, end: complex, first: int | None = None) -> Bodies:
    """The body under a cut becomes two of the same rock. The body `first` is tried first."""
    for number in sorted(range(len(bodies)), key=lambda n: n != first):
        if (chord := _chord(bodies[number].points, start, end)) is None:
            continue
        bodies = with_corners(bodies, chord)
        body = bodies[number]
        a, b = sorted(int(abs(body.points - point).argmin()) for point in chord)
        parts = [*range(a, b + 1)], [*range(b, len(body.corners)), *range(a + 1)]
        one, other = (_rebuilt(body, body.points[part].tolist(), part) for part in parts)
        other = replace(other, name=unused_name(_stem(body), bodies))
        return (*bodies[:number], one, other, *bodies[number + 1 :])
    raise PlumblineError("The cut crosses no body. Drag from one side of a body to the other.")


def _chord(corners: np.ndarray, start: complex, end: complex) -> np.ndarray | None:
    """The ends of the part of the cut's line, within the polygon, that most of the cut lies on."""
    if (length := abs(end - start)) <= TOUCHING:
        return None
    ahead = (end - start) / length
    a, b = ((points - start) / ahead for points in (corners, following(corners)))
    crossing = (a.imag * b.imag < 0) & (np.minimum(abs(a.imag), abs(b.imag)) > TOUCHING)
    a, b, touching = a[crossing], b[crossing], a.real[abs(a.imag) <= TOUCHING]
    cuts = np.sort(np.append(touching, (a + (b - a) * a.imag / (a.imag - b.imag)).real))
    middles = start + ahead * (cuts[1:] + cuts[:-1]) / 2
    sides = [winding(corners, middles + side * 2 * TOUCHING * ahead) for side in (1j, -1j)]
    covered = np.diff(cuts.clip(0, length)) * abs(sides[0] * sides[1])
    if not len(covered) or covered.max() <= TOUCHING:
        return None
    return start + ahead * cuts[covered.argmax() :][:2]


def _stem(body: Body) -> str:
    return body.name.rstrip("0123456789").strip() or "Body"


def copied(bodies: Bodies, number: int, gap: float) -> Bodies:
    """The copy comes last. It lies `gap` metres ahead of its original, with no corner locked."""
    body = bodies[number]
    shift = min(float(np.ptp(body.points.real)), 20 * gap) + gap
    properties = frozenset(name for name in body.fixed if isinstance(name, str)) - {"shape"}
    name, corners = unused_name(_stem(body), bodies), tuple((body.points + shift).tolist())
    return (*bodies, replace(body, name=name, corners=corners, fixed=properties, origin=""))


def with_measure(
    bodies: Bodies, number: int, name: str, value: float, observations: Observations
) -> Bodies:
    """With another top, bottom, dip or width, as `measures_of` has them; the others stay."""
    body = bodies[number]
    points, now = body.points, {n: float(v) for n, v in measures_of(body, observations).items()}
    below, leaning = points.imag.max() - points.imag, float(lean(points))
    if name == "dip":
        if not 1 <= value <= 179:
            raise PlumblineError("A dip must lie between 1° and 179°. Drag a flatter body's edges.")
        shrink = shrink_of(body, observations.azimuth_over(points))
        points = points + (1 / math.tan(math.radians(value)) / shrink - leaning) * below
    elif name == "width":
        if not value > 0:
            raise PlumblineError("A width must be more than 0 m.")
        across = points.real - leaning * below
        points = points + (value / now["width"] - 1) * (across - across.mean())
    else:
        ends = {"top": now["top"], "bottom": now["bottom"], name: value}
        if not ends["top"] < ends["bottom"]:
            raise PlumblineError("The top must lie above the bottom. Change the other one first.")
        depths = observations.depths(points)
        new = np.interp(depths, (now["top"], now["bottom"]), list(ends.values()))
        x = points.real + leaning * (new - depths)
        points = x + 1j * (observations.ground_at(x) - new)
    if held(bodies, body.points)[abs(points - body.points) > TOUCHING].any():
        raise PlumblineError(
            f"That {name} would move a locked corner. Unlock it, or drag the others."
        )
    return moved(bodies, number, range(len(points)), points)


def trimmed(body: Body, observations: Observations) -> Body:
    """Without what lies above the ground. An edge between two outcrops follows the ground."""
    corners: list[complex] = []
    old: list[int | None] = []
    for place, (start, end) in enumerate(zip(body.points, following(body.points))):
        x, run = observations.x, (end - start).real
        shares = np.unique(np.append((x - start.real) / run if run else [], (0, 1)).clip(0, 1))
        depths = observations.depths(start + shares * (end - start))
        if abs(depths[[0, -1]]).max() <= TOUCHING:
            depths = 0 * depths
        turns = np.flatnonzero(depths[1:] * depths[:-1] < 0)
        meetings = shares[turns] - depths[turns] * np.diff(shares)[turns] / np.diff(depths)[turns]
        every = np.union1d(shares, meetings)
        along = start.real + every * run
        depths = np.maximum(np.interp(every, shares, depths), 0)
        line = along + 1j * (observations.ground_at(along) - depths)
        kept = simplified(line, _GROUND_CORNERS, observations.readings[0].step / 100)[:-1]
        corners += line[kept].tolist()
        old += [place, *[None] * (len(kept) - 1)]
    # Where an overhang was in the air, the outline now runs out along the ground and back.
    points = np.array(corners)
    on_ground = abs(observations.depths(points)) <= TOUCHING
    limits = points.real[on_ground & ~(np.roll(on_ground, 1) & np.roll(on_ground, -1))]
    if on_ground.all():
        raise PlumblineError(f"All of “{body.name}” lies above the ground. Drag it down.")
    spur = on_ground & (
        (points.real < limits.min(initial=np.inf)) | (points.real > limits.max(initial=-np.inf))
    )
    kept = np.flatnonzero(~spur & (abs(points - np.roll(points, 1)) > TOUCHING))
    return _rebuilt(body, points[kept].tolist(), [old[place] for place in kept])


def subdivided(body: Body, edges: np.ndarray) -> Body:
    """With a corner in the middle of each of the `edges`, which is locked if both its ends are."""
    points, locked = body.points, body.locked
    after = np.flatnonzero(edges) + 1
    corners = np.insert(points, after, ((points + following(points)) / 2)[edges])
    locks = np.insert(locked, after, (locked & following(locked))[edges])
    fixed = {name for name in body.fixed if isinstance(name, str)}
    numbers = (np.flatnonzero(locks) + 1).tolist()
    return replace(body, corners=tuple(corners.tolist()), fixed=frozenset({*fixed, *numbers}))
