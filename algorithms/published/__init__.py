"""The published methods, each as its paper gives it (see docs/theory/published-methods.md)."""

from .euler_contact import euler_contact
from .euler_deconvolution import euler_deconvolution
from .maximum_scale import maximum_scale
from .modulus_maxima import modulus_maxima
from .parts.thickness import thickness_curve
from .ridge_intersection import ridge_intersection
from .scaling_law import scaling_law

__all__ = [
    "euler_contact",
    "euler_deconvolution",
    "maximum_scale",
    "modulus_maxima",
    "ridge_intersection",
    "scaling_law",
    "thickness_curve",
]
