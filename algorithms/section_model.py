"""Section models: bodies of any shape, their true anomaly, and their fit to a line."""

from __future__ import annotations

from collections.abc import Sequence

from .errors import LineError
from .field import GRAVITY, checked_contrast
from .locate import locate_sources
from .modelling.body import Body
from .modelling.draft import drafted
from .modelling.inversion import fitted
from .modelling.model import SectionModel, computed
from .modelling.observations import Observations, Regional, observations_of
from .profile import Profile
from .source import Source


def model_section(
    profile: Profile | Sequence[Profile],
    bodies: Sequence[Body] | None = None,
    *,
    gravity: Profile | Sequence[Profile] = (),
    fit: bool = True,
    regional: Regional = Regional.STRAIGHT,
    intensity: float | None = None,
    density: float | None = None,
    sources: Sequence[Source] | None = None,
) -> SectionModel:
    """Polygonal bodies under a line, with their anomaly, fitted to the data.

        observed = Σ anomaly of each body + regional + residual

    The anomalies are exact for uniform prisms; self-demagnetization is ignored. The fit is damped
    least squares on the corners and properties that are not fixed, with a Gaussian prior about the
    given bodies. Its errors hold if these are the right bodies: other models may fit as well.

    Parameters
    ----------
    profile
        The data, in mGal or nT: one profile, or the unbroken stretches of one line in order.
    bodies
        At most 100, with 200 corners each and 1,000 in all. None makes up to ten from `sources`.
    gravity
        Beside magnetic data: gravity on the same line, to be fitted as well.
    fit
        False leaves the bodies as they are. The regional is always fitted.
    regional
        None, a constant, a straight line or a parabola, for each kind of data.
    intensity
        Of the main field in nT, if the profile's field has no strength or to overrule it.
    density
        The size of the density contrast in kg/m³, if it is known, for the bodies that this makes.
    sources
        To start from, with no `bodies`. None takes the trusted ones of `locate_sources`.

    Returns
    -------
    SectionModel
        Its `bodies`, their `errors` after a fit, the `curves` of each kind of data, and `warnings`.

    Raises
    ------
    LineError
        If no body is sound, or there is no anomaly to make one for.

    References
    ----------
    Talwani, Worzel and Landisman (1959), Journal of Geophysical Research 64.
    """
    profiles, beside = ([own] if isinstance(own, Profile) else own for own in (profile, gravity))
    observations = observations_of(profiles, beside, regional, intensity)
    density = checked_contrast(density, GRAVITY if beside else profiles[0].field)
    if bodies is None and sources is None:
        found = (locate_sources(part, density=density) for part in profiles)
        sources = [source for own in found for source in own if source.trusted]
    return modelled(observations, bodies, sources or [], [], density, fit)


def modelled(
    observations: Observations,
    bodies: Sequence[Body] | None,
    sources: Sequence[Source],
    basement: Sequence[Body],
    density: float | None,
    fit: bool,
) -> SectionModel:
    """The `basement` is there beside the `bodies`, or before any are made from the `sources`."""
    if bodies is None:
        return drafted(observations, sources, basement, density, fit)
    model = computed([*bodies, *basement], observations)
    if not model.sound:
        raise LineError(
            f"it has no usable body: {model.warnings[0]}" if bodies else "it has no body"
        )
    return fitted(model) if fit else model
