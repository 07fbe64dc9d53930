"""Simulated sections with a known truth, and how a fit's errors compare with its real misses."""

import subprocess
from dataclasses import replace

import numpy as np
from scipy.ndimage import gaussian_filter1d

from plumbline.algorithms import GRAVITY, Body, make_profile, model_section, total_field
from plumbline.algorithms.modelling.measures import is_tabular, measures_of
from plumbline.algorithms.modelling.polygons import crosses_itself, following, outward_normals

X = np.arange(0, 6001, 40.0)
FIELD, INTENSITY = total_field(62, 12), 52_000.0
KINDS = ("dyke", "pluton", "basin", "joint")


def slab(x, top, width, height, dip=90.0):
    """Its corners, under level ground at 0."""
    down = height * (1 / np.tan(np.radians(dip)) - 1j)
    return tuple(
        x - 1j * top + np.array([-width / 2, width / 2, width / 2 + down, down - width / 2])
    )


def curve_of(bodies, field, x=X, azimuth=70.0, sensor=0.0, ground=0.0):
    profile = profile_of(0 * x, field, x, azimuth, sensor, ground)
    return model_section(profile, bodies, fit=False, intensity=INTENSITY).curves[0].calculated


def profile_of(values, field, x=X, azimuth=70.0, sensor=0.0, ground=0.0):
    place = {"start": x[0], "sensor": sensor, "ground": ground, "azimuth": azimuth}
    return make_profile(values, x[1] - x[0], field, **place)


def surveyed(bodies, field, rng, white=0.005, geology=0.0, ground=0.0):
    """With a regional, and noise in shares of the anomaly's range."""
    levels = {"sensor": ground + 50.0 * field.magnetic, "ground": ground}
    values = curve_of(bodies, field, **levels)
    smooth = gaussian_filter1d(rng.normal(size=len(X)), rng.uniform(2, 8))
    extra = white * rng.normal(size=len(X)) + geology * smooth / smooth.std()
    return profile_of(
        values + np.ptp(values) * (extra + rng.normal(0, 0.1) * X / X[-1]), field, **levels
    )


def true_body(kind, rng):
    x, top = rng.uniform(2500, 3500), rng.uniform(100, 350)
    if kind == "dyke":
        shape = slab(x, top, *rng.uniform([60, 500, 45], [400, 1500, 135]))
        return Body(kind, shape, suscept=rng.uniform(0.01, 0.08))
    if kind == "basin":
        floor = (
            rng.uniform(-150, 150, 4)
            + np.array([900, 300, -300, -900])
            - 1j * rng.uniform(200, 600, 4)
        )
        return Body(
            kind, tuple(x + np.append([-1400, 1400], floor)), -400, fixed=frozenset({"density"})
        )
    ring = np.exp(2j * np.pi * (np.arange(6) + rng.uniform()) / 6) * rng.uniform(0.7, 1.2, 6)
    ring = rng.uniform(300, 700) * ring.real + 1j * rng.uniform(200, 500) * ring.imag
    corners = tuple(x + ring - 1j * (top + ring.imag.max()))
    return Body(kind, corners, rng.uniform(150, 400), 0.03 if kind == "joint" else None)


def sketch_of(body, rng):
    """Wrong by about a third in its depths, its width and its contrasts, and by 25° in its dip."""
    while True:
        x, depth = body.points.real, -body.points.imag
        top, extent = depth.min(), depth - depth.min()
        wider, deeper, taller, denser, stronger = np.exp(rng.normal(0, 0.3, 5))
        x = (
            x.mean()
            + (x - x.mean()) * wider
            + rng.normal(0, 0.4) * top
            + rng.normal(0, 0.4) * extent
        )
        rough = 0.08 * depth * (rng.normal(size=len(x)) + 1j * rng.normal(size=len(x)))
        corners = x - 1j * (top * deeper + extent * taller) + rough
        if not crosses_itself(corners):
            break
    density = body.density if body.fixed or not body.density else body.density * denser
    suscept = body.suscept and body.suscept * stronger
    return replace(body, corners=tuple(corners), density=density, suscept=suscept)


def misses_of(kind, seed, geology, automatic=False):
    """For each number that gets an error: its real miss over that error. NaN if it gets none.

    Of an `automatic` model, the body with the largest anomaly is judged.
    """
    rng = np.random.default_rng(seed)
    true = true_body(kind, rng)
    data = surveyed([true], FIELD if true.suscept else GRAVITY, rng, geology=geology)
    gravity = surveyed([true], GRAVITY, rng, geology=geology) if kind == "joint" else ()
    sketch = None if automatic else [sketch_of(true, rng)]
    known = true.density if true.fixed else None
    model = model_section(data, sketch, gravity=gravity, intensity=INTENSITY, density=known)
    largest = np.ptp(model.curves[0].bodies, axis=1).argmax()
    found, errors = model.bodies[largest], model.errors[largest]
    right, own = (measures_of(body, model.observations) for body in (true, found))
    misses = {name: own[name] - right[name] for name in right}
    misses |= {
        n: getattr(found, n) - getattr(true, n) for n in ("density", "suscept") if getattr(true, n)
    }
    ratios = {
        name: [abs(miss) / errors.of.get(name, np.nan)]
        for name, miss in misses.items()
        if name in (*errors.of, *errors.unconstrained) and (name != "dip" or is_tabular(found))
    }
    if automatic:
        return ratios
    moved = true.points - found.points
    across = (np.array([moved, following(moved)]) * outward_normals(found.points).conj()).real
    stated = np.array([error or (np.nan, np.nan) for error in errors.edges]).T
    return ratios | {"edges": abs(across)[stated != 0] / stated[stated != 0]}


def coverage(kinds, seeds, geology, automatic=False):
    """By name: the share of fits that state an error, and of those that are within two of it."""
    ratios = {}
    for kind in kinds:
        for seed in seeds:
            for name, own in misses_of(kind, seed, geology, automatic).items():
                ratios.setdefault(name, []).extend(own)
    ratios["all"] = [ratio for name, own in ratios.items() if name != "edges" for ratio in own]
    stated = {name: np.array(own)[np.isfinite(own)] for name, own in ratios.items()}
    return {
        name: (len(own) / len(ratios[name]), np.mean(own < 2) if len(own) else np.nan)
        for name, own in stated.items()
    }


def talwani2d(model_file, track_file, *options):
    """GMT's gravity in mGal, at the rows of x (and of z, down) in `track_file`."""
    words = ["gmt", "talwani2d", str(model_file), f"-N{track_file}", *options]
    done = subprocess.run(words, capture_output=True, text=True, check=True, cwd=track_file.parent)
    return np.array([float(row.split()[-1]) for row in done.stdout.splitlines()])


def star(rng, centre, radius, count):
    """The corners of a random polygon that does not cross itself."""
    angles = 2 * np.pi * (np.arange(count) + rng.uniform(0, 0.8, count)) / count
    return tuple(centre + radius * rng.uniform(0.4, 1, count) * np.exp(1j * angles))
