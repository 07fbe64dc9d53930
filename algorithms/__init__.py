"""The science of Plumbline, on numpy and scipy alone. It works without QGIS."""

from .basement.wells import Well, WellCheck
from .cover import Basement, depth_to_basement
from .errors import LineError, PlumblineError
from .field import GRAVITY, Assume, Direction, Field, FieldType, total_field
from .filtering.operators import Filter
from .filters import filter_grid
from .locate import locate_sources
from .modelling.body import Body
from .modelling.model import SectionModel
from .modelling.observations import Regional
from .models.forward import Contact, Cylinder, Polygon, Prism, Sheet, Sphere
from .models.igrf import main_field
from .profile import Profile, make_profile
from .published import (
    euler_contact,
    euler_deconvolution,
    maximum_scale,
    modulus_maxima,
    ridge_intersection,
    scaling_law,
)
from .section_model import model_section
from .source import Angles, Quality, Shape, Source
from .structures.structure_map import StructureMap, map_structures
from .wavelets.ridges import Ridge, find_ridges
from .wavelets.transform import Transform, Wavelet, wavelet_transform

__all__ = [
    "GRAVITY",
    "Angles",
    "Assume",
    "Basement",
    "Body",
    "Contact",
    "Cylinder",
    "Direction",
    "Field",
    "FieldType",
    "Filter",
    "LineError",
    "PlumblineError",
    "Polygon",
    "Prism",
    "Profile",
    "Quality",
    "Regional",
    "Ridge",
    "SectionModel",
    "Shape",
    "Sheet",
    "Source",
    "Sphere",
    "StructureMap",
    "Transform",
    "Wavelet",
    "Well",
    "WellCheck",
    "depth_to_basement",
    "euler_contact",
    "euler_deconvolution",
    "filter_grid",
    "find_ridges",
    "locate_sources",
    "main_field",
    "make_profile",
    "map_structures",
    "maximum_scale",
    "model_section",
    "modulus_maxima",
    "ridge_intersection",
    "scaling_law",
    "total_field",
    "wavelet_transform",
]
