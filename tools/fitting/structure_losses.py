"""The negative log likelihood of the truth under each network's answer, a term at a time."""

from __future__ import annotations

import torch
from torch import Tensor
from torch.nn import functional

from plumbline.algorithms.structures.networks import (
    CONTACT,
    CREST_OUTPUTS,
    CYLINDER,
    PEAK_OUTPUTS,
    SHARPNESS,
    SHEET,
    STATION_OUTPUTS,
)
from plumbline.algorithms.structures.posterior import ERROR_OFFSET

from .descent import student_surprise

Truth = dict[str, Tensor]


def _miss(found: Tensor, true: Tensor) -> Tensor:
    """Its least is at the median."""
    return functional.smooth_l1_loss(found, true, reduction="none", beta=0.05)


def _binary(log_odds: Tensor, true: Tensor) -> Tensor:
    return functional.binary_cross_entropy_with_logits(log_odds, true.float(), reduction="none")


def crest_losses(answer: Tensor, truth: Truth) -> dict[str, Tensor]:
    found, kind = CREST_OUTPUTS.named(answer), truth["kind"].long()
    return {
        "kind": functional.cross_entropy(answer[:, :5], kind, reduction="none"),
        "offset": 3 * (kind > 0) * _miss(found["offset"], truth["offset"]),
        "scale": 3 * (kind > 0) * _miss(found["scale"], truth["scale"]),
    }


def station_losses(answer: Tensor, truth: Truth) -> dict[str, Tensor]:
    found, kind = STATION_OUTPUTS.named(answer), truth["kind"].long()
    depth, error, cosine, sine = (
        found[name].gather(1, kind[:, None])[:, 0]
        for name in ("depth", "depth_error", "angle_cos", "angle_sin")
    )
    # The angle's density is that of `1 / (1 + c sin²(miss))²`: Student's, wrapped on half a circle.
    length, doubled = torch.sqrt(cosine**2 + sine**2 + 1e-6), 2 * truth["angle"] - torch.pi
    c = (SHARPNESS * length) ** 2
    off = (1 - (cosine * torch.cos(doubled) + sine * torch.sin(doubled)) / length).clamp(min=0) / 2
    angle = 2 * torch.log1p(c * off) + torch.log1p(c / 2) - 1.5 * torch.log1p(c)
    # A cylinder shows only its magnetization, and must not learn that this is mostly induced.
    angled = truth["phased"] * torch.where(kind == CYLINDER, truth["remanent"], 1)
    signed = truth["phased"] * torch.sin(truth["angle"])
    given = {
        "kind": 1.5 * functional.cross_entropy(found["kind"], kind, reduction="none"),
        "depth": student_surprise(depth - truth["depth"], error - ERROR_OFFSET),
        "angle": angled * angle,
        "offset": 2 * _miss(found["offset"], truth["offset"]),
        "width": 0.5 * (kind != CONTACT) * _miss(found["width"], truth["width"]),
        "amplitude": 0.5 * _miss(found["amplitude"], truth["amplitude"]),
        "polarity": 0.3
        * signed
        * (kind == SHEET)
        * _binary(found["weak_sheet"], truth["polarity"] < 0)
        + 0.3 * signed * (kind == CONTACT) * _binary(found["strong_ahead"], truth["polarity"] > 0),
    }
    present = 1.5 * truth.get("weight", 1) * _binary(found["present"], truth["present"])
    return {"present": present} | {name: truth["present"] * loss for name, loss in given.items()}


def peak_losses(answer: Tensor, truth: Truth) -> dict[str, Tensor]:
    found, pod = PEAK_OUTPUTS.named(answer), truth["pod"].long()[:, None]
    depth, error = (found[name].gather(1, pod)[:, 0] for name in ("depth", "depth_error"))
    names = ("moment_across", "moment_along", "moment_down")
    length = torch.sqrt(sum(found[name] ** 2 for name in names) + 1e-6)
    # The direction's density is that of `1 / (1 + c (1 − cos(miss)))³` on the sphere.
    c = (SHARPNESS * length) ** 2
    off = (1 - sum(found[name] * truth[name] for name in names) / length).clamp(min=0)
    direction = 3 * torch.log1p(c * off) + torch.log1p(c) - 2 * torch.log1p(2 * c)
    given = {
        # Stubby pipes look like spheres, and would otherwise outnumber them.
        "pod": 2 * (1 + 1.5 * truth["pod"]) * _binary(found["pod"], truth["pod"]),
        "depth": student_surprise(depth - truth["depth"], error - ERROR_OFFSET),
        "direction": truth["directed"] * direction,
        "offset": 3 * sum(_miss(found[n], truth[n]) for n in ("offset_across", "offset_along")),
        "amplitude": 0.5 * _miss(found["amplitude"], truth["amplitude"]),
        "width": 0.5 * _miss(found["width"], truth["width"]),
    }
    present = 2 * truth["weight"] * _binary(found["present"], truth["present"])
    return {"present": present} | {name: truth["present"] * loss for name, loss in given.items()}
