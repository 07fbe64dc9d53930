"""Lines drawn over simulated maps, and how their sources compare with the rocks."""

from dataclasses import replace

import numpy as np

from plumbline.algorithms import GRAVITY, Field, FieldType, locate_sources, make_profile
from plumbline.algorithms.basement.magnetic import magnetic_basement
from plumbline.algorithms.basement.traverse import depths_at
from plumbline.algorithms.profile import heading
from plumbline.algorithms.sampling.grid import Grid
from simulation.survey import Flown
from simulation.terrane import make_terrane


def line_over(values, cell, field, azimuth, half_length, aside=0.0, **options):
    """Through the middle of a map whose rows run south. Its distances count from there."""
    grid = Grid(lambda r, c, rows, columns: values[r : r + rows, c : c + columns], *values.shape)
    middle, ahead = (np.array(values.shape) - 1) / 2, heading(azimuth)

    def surroundings(distance, offsets):
        place = ((distance + 1j * aside) * ahead + offsets) / cell
        return grid.sample(middle[0] - place.imag, middle[1] + place.real), np.zeros(place.shape)

    x = cell * np.arange(-half_length, half_length + 1)
    options |= {"start": x[0], "azimuth": azimuth, "surroundings": surroundings}
    return make_profile(surroundings(0, x * ahead)[0], cell, field, **options)


def across(structure, **options):
    return line_over(structure.gravity, structure.cell, GRAVITY, structure.azimuth, 55, **options)


def compared(structure, sources):
    """Errors of the trusted source that stands for the body, against the truth at its own place.

    `top`, `bottom` and `depth` are shares of the true bottom, and `of_top` a share of the true top.
    """
    trusted = [source for source in sources if source.trusted]

    def gaps(source):
        return np.abs(structure.distances - source.distance)

    # A dipping face's source lies over its upper corner, which can be outside the cells of rock.
    own = [source for source in trusted if gaps(source).min() < 2 * structure.cell]
    found = {"found": bool(own), "extra": len(trusted) - len(own)}
    if not own:
        return found
    source = max(own, key=lambda source: (source.bottom is not None, source.size))
    top, bottom, here = structure.tops.min(), structure.bottoms.max(), gaps(source).argmin()
    angles = source.angles
    if angles.dip is not None and np.isfinite(structure.dip):
        ahead = np.cos(np.radians(angles.dip_dir - structure.azimuth)) > 0
        miss = abs((angles.dip if ahead else 180 - angles.dip) - structure.dip)
        found |= {"dip": miss, "dip_held": miss < 2 * angles.dip_sd}
    for name, true in (("top", top), ("bottom", bottom)):
        if getattr(source, name) is not None:
            miss = abs(getattr(source, name) - true)
            found |= {name: miss / bottom, f"{name}_held": miss < 2 * getattr(source, f"{name}_sd")}
    if source.top is not None and top > structure.cell / 4:  # a basin's top is at no depth
        found["of_top"] = abs(source.top / top - 1)
    upper, lower = structure.tops[here], structure.bottoms[here]
    miss = abs(source.depth - (upper if source.depth_ref == "top" else (upper + lower) / 2))
    return found | {
        "held": miss < 2 * source.depth_sd,
        "depth": miss / bottom,
        "source": source,
    }


def over_terrane(survey, azimuth, aside=0.0):
    """Lengths are in cells. The line knows the basement, as it does in the toolbox."""
    values = survey.values
    cell_of = _cells(values, azimuth, aside)

    def truth(distance):
        return survey.basement[tuple(np.round(cell_of(distance)).astype(int))]

    line = line_over(values, 1.0, Field(FieldType.MAGNETIC), azimuth, len(values) // 3, aside)
    return replace(line, basement=_basement(values, cell_of)), truth


def over_intrusion(intrusion, aside=0.0):
    """The trusted source nearest to it, on a line of 64 cells."""
    values, azimuth = intrusion.values, intrusion.azimuth
    line = line_over(values, 1.0, Field(FieldType.MAGNETIC), azimuth, 32, aside)
    line = replace(line, basement=_basement(values, _cells(values, azimuth, aside)))
    reach = intrusion.width / 2 + intrusion.top
    near = [s for s in locate_sources(line) if s.trusted and abs(s.distance) < reach]
    return min(near, key=lambda source: abs(source.distance), default=None)


def _cells(values, azimuth, aside):
    """From distances along a line to rows and columns."""
    middle = (np.array(values.shape) - 1) / 2

    def cell_of(distance):
        place = (distance + 1j * aside) * heading(azimuth)
        return middle[0] - place.imag, middle[1] + place.real

    return cell_of


def _basement(values, cell_of):
    found = magnetic_basement(lambda *_: values, values.shape, 1.0)
    return lambda x: depths_at(found, *cell_of(x))


def terrane_surveys(seed, count):
    """Grids of any quality, without blanks, over a basement 2 to 10 cells deep."""
    rng, surveys = np.random.default_rng(seed), []
    while len(surveys) < count:
        flown = Flown(rng, make_terrane(rng))
        for survey in (flown.grid() for _ in range(20)):
            usable = 190 < len(survey.values) < 260 and np.isfinite(survey.values).all()
            if usable and 2 < np.median(survey.basement) < 10:
                surveys.append(survey)
                break
    return surveys
