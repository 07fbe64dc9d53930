"""Simulated surveys as the three networks of `map_structures` see them, with the truth."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from plumbline.algorithms.structures.coefficients.crests import (
    BROAD,
    SEARCHED,
    Candidates,
    crests_and_peaks,
)
from plumbline.algorithms.structures.coefficients.features import CREST, PEAK
from plumbline.algorithms.structures.coefficients.levels import FINEST, USUAL_DEPTH, Pyramid, Tile
from plumbline.algorithms.structures.detection import Nodes, detect, thinned
from plumbline.algorithms.structures.linking import linked, stations_along
from plumbline.algorithms.structures.networks import CONTACT, Weights
from plumbline.algorithms.structures.stations import describe_stations, surroundings
from simulation.district import District, DistrictSurvey, make_district, survey_district
from simulation.truth import pods_at, structures_at

Examples = dict[str, np.ndarray]
"""Columns of one length: the "features", and each thing that is true of them."""

# Few from each district, or a network learns to recognise it and to recall its depths and dips.
_SURVEYS = 2
_MOST_CRESTS, _MOST_PEAKS, _MOST_STATIONS = 350, 70, 330  # of a tile, or the last of a survey
_TURNED = 2  # more frames for each pod
OCTAVES = (-1.4, 1.0)  # from a level's usual depth, of the structures that it answers for


class _Seen(NamedTuple):
    rng: np.random.Generator
    district: District
    survey: DistrictSurvey
    pyramid: Pyramid
    tiles: list[Tile]


def _surveys(seed: list[int]) -> Iterator[_Seen]:
    rng = np.random.default_rng(seed)
    district = make_district(rng)
    for _ in range(_SURVEYS + district.coarse):  # a coarse one holds few structures
        survey = survey_district(rng, district)
        pyramid = Pyramid.of_array(survey.values, survey.setting)
        if tiles := list(pyramid.tiles()):
            yield _Seen(rng, district, survey, pyramid, tiles)


def joined(parts: list[Examples]) -> Examples:
    """The parts are emptied, as there is no room for two copies."""
    parts = [part for part in parts if part]
    return (
        {name: np.concatenate([p.pop(name) for p in parts]) for name in list(parts[0])}
        if parts
        else {}
    )


def packed(features: np.ndarray, **truths: np.ndarray) -> Examples:
    truths = {name: np.asarray(values, np.float32) for name, values in truths.items()}
    return {"features": features.clip(-50, 50).astype(np.float16), **truths}


def _share(modulus: np.ndarray, tile: Tile, place: np.ndarray) -> np.ndarray:
    """How much of the coefficient at a place is the structure's own, at its better dilation."""
    shares = []
    for own, dilation, weight in zip(modulus.T, (SEARCHED, BROAD), (1, 0.6)):  # neighbours merge
        up, horizontal = tile.coefficients.planes[dilation].at(place.astype(np.complex64))
        shares.append(weight * own / (np.hypot(up, np.abs(horizontal)) + 1e-30))
    return np.maximum(*shares)


def crest_examples(seed: int, number: int) -> Examples:
    parts = []
    for rng, district, survey, _, tiles in _surveys([seed, 0, number]):
        for tile in tiles:
            crests = crests_and_peaks(tile.coefficients)[0]
            kept = rng.permutation(len(crests.place))[:_MOST_CRESTS]
            place, across, usual = crests.place[kept], crests.across[kept], USUAL_DEPTH * tile.cell
            truth = structures_at(
                district, survey, tile.to_grid(place), across, 0 * kept + tile.level
            )
            octave = np.log2(truth["scale"] / usual + 1e-6)
            present = (octave < OCTAVES[1]) & ((octave > OCTAVES[0]) | (tile.level == FINEST))
            present &= np.abs(truth["offset"]) < 0.8 * truth["scale"] + truth["width"] / 4
            present &= _share(truth["modulus"], tile, place) > 0.25
            edge, negative = (truth["kind"] == CONTACT) | truth["step"], truth["polarity"] < 0
            features, _ = CREST.describe(tile, place, across, 0 * kept + USUAL_DEPTH)
            parts.append(
                packed(
                    features,
                    kind=present * (np.where(edge, 1, 3) + negative),
                    offset=truth["offset"] / usual,
                    scale=present * octave * np.log(2),
                )
            )
    return joined(parts)


def trace_examples(seed: int, weights: Weights, number: int) -> tuple[Examples, Examples]:
    """Stations along the traces that the `crest` network finds, and peaks."""
    stations, peaks = [], []
    for seen in _surveys([seed, 1, number]):
        found = []
        for tile in seen.tiles:
            crests, summits = crests_and_peaks(tile.coefficients)
            found.append(detect(tile, crests, weights))
            peaks.append(_peak_examples(seen, tile, summits))
        stations.append(_station_examples(seen, thinned(Nodes.joined(found))))
    return joined(stations), joined(peaks)


def _station_examples(seen: _Seen, nodes: Nodes) -> Examples:
    stations, chains = stations_along(*linked(nodes)[0])
    if not len(stations):
        return {}
    around, level = surroundings(stations, chains, nodes), seen.pyramid.level_of(stations.scale)
    truth = structures_at(seen.district, seen.survey, stations.place, stations.across, level)
    rows, features, sizes, shares = [], [], [], []
    for tile in seen.tiles:
        for column, values in zip(
            (rows, features, sizes), describe_stations(tile, stations, level, around)
        ):
            column.append(values)
        shares.append(
            _share(truth["modulus"][rows[-1]], tile, tile.from_grid(stations.place[rows[-1]]))
        )
    if len(order := np.argsort(np.concatenate(rows))) < len(stations):  # a level was all blank
        return {}
    features, size, share = (np.concatenate(each)[order] for each in (features, sizes, shares))
    present = np.abs(truth["offset"]) < 0.6 * truth["scale"] + truth["width"] / 4
    present &= share > 0.1
    examples = packed(
        features,
        first=np.diff(chains.number, prepend=-1),
        **station_truths(truth, present, stations.scale, size, seen.survey),
    )
    kept = (seen.rng.random(len(chains)) < _MOST_STATIONS / len(stations))[chains.number]
    return {name: values[kept] for name, values in examples.items()}


def station_truths(
    truth: np.ndarray,
    present: np.ndarray,
    scale: np.ndarray | float,
    size: np.ndarray,
    survey: DistrictSurvey,
) -> Examples:
    """In the units of `STATION_OUTPUTS`."""
    return {
        "present": present,
        "kind": truth["kind"],
        "depth": np.log(np.where(present, truth["depth"] / scale, 1)),
        "angle": truth["angle"],
        "phased": np.full(len(size), survey.setting.gravity or survey.setting.has_main_field),
        "remanent": truth["remanent"],
        "offset": truth["offset"] / scale,
        "width": truth["width"] / scale,
        "amplitude": np.log(np.where(present, truth["amplitude"] / size + 1e-3, 1)),
        "polarity": truth["polarity"],
    }


def _peak_examples(seen: _Seen, tile: Tile, peaks: Candidates) -> Examples:
    """A pod is also shown in other frames, which teach its measures but not whether it is there."""
    rng, usual, count = seen.rng, USUAL_DEPTH * tile.cell, len(peaks.place)

    def pods(place: np.ndarray, across: np.ndarray) -> np.ndarray:
        levels = np.full(len(place), tile.level)
        return pods_at(seen.district, seen.survey, tile.to_grid(place), across, levels)

    over = pods(*peaks)["scale"] > 0
    drawn = min(_MOST_PEAKS / max(count, 1), 0.4)
    own = np.flatnonzero(over | (rng.random(count) < drawn))
    again = np.repeat(np.flatnonzero(over), _TURNED)
    jitter = rng.normal(0, 0.3, (len(again), 2)) @ [1, 1j]
    place = np.append(peaks.place[own], peaks.place[again] + jitter)
    across = np.append(peaks.across[own], np.exp(2j * np.pi * rng.random(len(again))))
    weight = np.append(np.where(over[own], 1, min(1 / drawn, 8)), np.zeros(len(again)))
    truth = pods(place, across)
    features, size = PEAK.describe(tile, place, across, np.full(len(place), USUAL_DEPTH))
    present = truth["scale"] > 0
    return packed(
        features,
        weight=weight,
        present=present,
        pod=~truth["pipe"],
        depth=np.log(np.where(present, truth["depth"] / usual, 1)),
        offset_across=truth["offset"].real / usual,
        offset_along=truth["offset"].imag / usual,
        moment_across=truth["level_moment"].real,
        moment_along=truth["level_moment"].imag,
        moment_down=truth["down_moment"],
        # Only where any direction is as likely, so that the main field's is no prior.
        directed=truth["remanent"] & seen.survey.setting.has_main_field,
        amplitude=np.log(np.where(present, truth["amplitude"] / size + 1e-3, 1)),
        width=truth["width"] / usual,
    )
