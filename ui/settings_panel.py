"""The dock's form: which data, and how to read them."""

from __future__ import annotations

from functools import partial
from itertools import chain
from typing import Any

from qgis.core import (
    QgsMapLayer,
    QgsMapLayerProxyModel,
    QgsProcessingParameterField,
    QgsProcessingParameterVectorLayer,
    QgsProject,
    QgsWkbTypes,
)
from qgis.gui import QgsCollapsibleGroupBoxBasic, QgsFieldComboBox, QgsMapLayerComboBox
from qgis.PyQt.QtCore import Qt, pyqtSignal, pyqtSlot
from qgis.PyQt.QtWidgets import QComboBox, QFrame, QLabel, QScrollArea, QVBoxLayout, QWidget

from ..algorithms.basement.estimate import TYPICAL_CONTRASTS
from ..algorithms.field import FieldType
from ..algorithms.models.igrf import FIRST_YEAR, LAST_YEAR
from ..processing_provider.framework.desktop import with_labels
from ..processing_provider.framework.estimator import density_parameter
from ..processing_provider.framework.methods import method_algorithm, method_titles
from ..processing_provider.framework.parameters import Parameter, explained, number
from ..processing_provider.framework.survey_parameters import common_parameters
from ..processing_provider.modelling.data import model_parameters
from .map.rasters import proposed_kind
from .settings import Settings, facts_of
from .widgets.parameter_form import Form, ParameterForm, widen_list

_Filter = QgsMapLayerProxyModel.Filter
_SHORTER = {
    "HEIGHT": "Sensor height (m)",
    "DENSITY": "Density contrast (kg/m³)",
    "INCLINATION": "Inclination (°)",
    "DECLINATION": "Declination (°)",
    "DEM": "Ground (DEM)",
    "LINES": "Line layer",
    "ID_FIELD": "Line name field",
}
_DENSITY_STEP = 50.0  # kg/m³: less hardly changes a body
_PROPOSED = "Proposed from the data."
_UNTOLD = "The kind of data could not be detected: check it."


class SettingsPanel(QScrollArea):
    changed = pyqtSignal()
    lost = pyqtSignal(object)  # the roles of chosen layers that are leaving the project

    def __init__(self, project: QgsProject) -> None:
        super().__init__()
        self._project = project
        # Before the layer boxes exist, so that this hears of a removal before they do.
        project.layersWillBeRemoved["QStringList"].connect(self._forget)
        common = {definition.name(): definition for definition in _definitions()}
        self._surveys: dict[str, dict[str, Any]] = {}  # what was said of each data layer
        self._survey = ""  # the id of the one whose facts are shown
        self._filling = False
        self.layers: dict[str, QgsMapLayerComboBox] = {}
        self.method = QComboBox()
        self.id_field, self.well_field = QgsFieldComboBox(), QgsFieldComboBox()
        for name, title in method_titles().items():
            self.method.addItem(title, name)
        widen_list(self.method)
        self.hint = QLabel()
        self.hint.setWordWrap(True)
        self.hint.setStyleSheet("font-style: italic")

        data, context, self._wells, lines = Form(), Form(), Form(), Form()
        self._add_layer(data, common["RASTER"], _Filter.RasterLayer)
        context.add_row("Method", self.method, "Start with the first; the others are to compare.")
        self._add_layer(context, common["DEM"], _Filter.RasterLayer)
        self._add_layer(context, common["WELLS"], _Filter.PointLayer)
        self._add_layer(lines, common["GEOLOGY"], _Filter.PolygonLayer)
        self._add_layer(lines, common["LINES"], _Filter.LineLayer)
        for form, name, box, role in (
            (self._wells, "WELL_FIELD", self.well_field, "WELLS"),
            (lines, "ID_FIELD", self.id_field, "LINES"),
        ):
            box.setAllowEmptyFieldName(True)
            form.add_row(common[name].description(), box, common[name].help())
            self.layers[role].layerChanged.connect(partial(_list_fields, box))
        groups = (
            "FIELD_TYPE, HEIGHT, DENSITY COVER_DENSITY, SURVEY_DATE, INCLINATION DECLINATION, "
            "ASSUME, STEP BAND"
        )
        self._forms = [
            ParameterForm(common[n] for n in names.split()) for names in groups.split(",")
        ]
        kind, height, self._density, self._date, angles, self._assumption, sampling = self._forms
        for box in self._density.widgets.values():
            box.setSingleStep(_DENSITY_STEP)
        own = {name: method_algorithm(name).own_parameters() for name in method_titles()}
        self._options = {
            name: ParameterForm(d for d in definitions if d.name() not in common)
            for name, definitions in own.items()
        }
        self._labelled = [*chain(*own.values()), *common.values(), *model_parameters()]
        self._angles = _folded("Main field direction", angles)
        advanced = _folded("Advanced", *self._options.values(), self._assumption, sampling)
        facts = (kind, self.hint, height, self._density, self._date, self._angles)
        self.setWidget(_column(data, *facts, context, self._wells, lines, advanced, margin=4))
        for box in (self._angles, advanced):
            box.setCollapsed(True)
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)

        for form in (*self._forms, *self._options.values()):
            form.changed.connect(self._edited)
        self.method.currentIndexChanged.connect(self._edited)
        for box in (self.id_field, self.well_field):
            box.fieldChanged.connect(self._edited)
        self._last = self.settings()
        self._untouched = facts_of(self._last.parameters)
        self._show_what_applies()

    def layer(self, role: str) -> QgsMapLayer | None:
        return self.layers[role].currentLayer()

    def in_labels(self, text: str) -> str:
        """`text` with this form's labels in place of the parameters' names."""
        return with_labels(text, self._labelled)

    def showEvent(self, event: Any) -> None:
        super().showEvent(event)
        self._show_what_applies()

    def widget_for(self, parameter: str) -> Any:
        """The widget of a common parameter, or of one of the chosen method's."""
        forms = (*self._forms, self._options[self.method.currentData()])
        return next(form.widgets[parameter] for form in forms if parameter in form.widgets)

    def settings(self) -> Settings:
        return Settings(
            method=self.method.currentData(),
            layers={
                role: layer.id() for role in self.layers if (layer := self.layer(role)) is not None
            },
            id_field=self.id_field.currentField(),
            parameters={
                name: value for form in self._forms for name, value in form.values().items()
            },
            options={name: form.values() for name, form in self._options.items()},
            well_field=self.well_field.currentField(),
            surveys=dict(self._surveys),
        )

    def show_settings(self, settings: Settings) -> None:
        """Fill the form, with no `changed`. What this project or version lacks is left blank."""
        self._filling = True
        self.method.setCurrentIndex(max(self.method.findData(settings.method), 0))
        for role, box in self.layers.items():
            _choose(box, self._project.mapLayer(settings.layers.get(role, "")))
        self.id_field.setField(settings.id_field)
        self.well_field.setField(settings.well_field)
        for form in self._forms:
            form.set_values(settings.parameters)
        for name, form in self._options.items():
            form.set_values(settings.options.get(name, {}))
        self._surveys, self._survey = dict(settings.surveys), self._data_layer()
        self._filling = False
        self.hint.clear()
        self._take_stock()

    @pyqtSlot("QStringList")
    def _forget(self, layer_ids: list[str]) -> None:
        """Left alone, a box would move on to some other layer when its own is removed."""
        roles = {role for role, layer in self._last.layers.items() if layer in layer_ids}
        self.blockSignals(True)
        for role in roles:
            _choose(self.layers[role], None)
        self.blockSignals(False)
        if roles:
            self.lost.emit(roles)

    def _add_layer(self, form: Form, definition: Parameter, kind: Any) -> None:
        box = self.layers[definition.name()] = QgsMapLayerComboBox()
        box.setFilters(kind)
        box.setAllowEmptyLayer(True, "None")
        _choose(box, None)
        box.layerChanged.connect(self._edited)
        form.add_row(definition.description(), box, definition.help())

    def _edited(self) -> None:
        # Layer boxes also signal when other layers come and go.
        if not self._filling and (settings := self.settings()) != self._last:
            if settings.parameters["FIELD_TYPE"] != self._last.parameters["FIELD_TYPE"]:
                self.hint.clear()
            if (survey := self._data_layer()) != self._survey:
                self._turn_to(survey, settings.parameters)
            self._take_stock()
            self.changed.emit()

    def _data_layer(self) -> str:
        """The id of the raster, or else of lines that carry data."""
        raster, lines = self.layer("RASTER"), self.layer("LINES")
        if raster is not None:
            return str(raster.id())
        return lines.id() if lines is not None and QgsWkbTypes.hasM(lines.wkbType()) else ""

    def _turn_to(self, survey: str, parameters: dict[str, Any]) -> None:
        """Show what was said of that layer. Of a new one, only what its own data say is known."""
        typed_ahead = not self._survey and facts_of(parameters) != self._untouched
        self._survey, facts = survey, self._surveys.get(survey)
        self.hint.clear()
        if facts is None:
            facts = facts_of(parameters) if typed_ahead else dict(self._untouched)
            if survey and not facts["FIELD_TYPE"]:
                kind = proposed_kind(self._project.mapLayer(survey), self._project)
                facts["FIELD_TYPE"] = kind or 0
                self.hint.setText(_UNTOLD if kind is None else _PROPOSED)
        self._filling = True
        for form in self._forms:
            form.set_values({**parameters, **self._untouched, **facts})
        self._filling = False
        self._angles.setCollapsed(True)

    def _take_stock(self) -> None:
        if self._survey:
            self._surveys[self._survey] = facts_of(self.settings().parameters)
        self._last = self.settings()
        self._show_what_applies()

    def _show_what_applies(self) -> None:
        parameters = self._last.parameters
        kind = parameters["FIELD_TYPE"]
        self.hint.setVisible(bool(self.hint.text()))
        self._angles.setVisible(kind == FieldType.MAGNETIC)
        # They overrule the date, so they must be seen. A hidden box does not fold until told again.
        unset = parameters["INCLINATION"] is None and parameters["DECLINATION"] is None
        self._angles.setCollapsed(unset and self._angles.isCollapsed())
        self._density.setVisible(kind == FieldType.GRAVITY)
        self._wells.setVisible("WELLS" in self._last.layers)
        for form in (self._date, self._assumption):
            form.setVisible(kind != FieldType.GRAVITY)
        for name, form in self._options.items():
            form.setVisible(name == self._last.method)
        self.method.setToolTip(method_algorithm(self._last.method).shortDescription())


def _definitions() -> list[Parameter]:
    """The toolbox's, with labels that fit. The date is a number: stored settings hold no text."""
    year = "Such as 1990 or 1990.5. IGRF-14 then gives the main field, unless you give its angles."
    wells = "Points where the depth to basement is known. They tie “Map the basement”."
    cover = f"The contrast for “Map the basement”. Typically {TYPICAL_CONTRASTS}."
    definitions = [
        *common_parameters(),
        density_parameter(),
        number("COVER_DENSITY", "Cover lighter by (kg/m³)", cover, least=0),
        number("SURVEY_DATE", "Year of the survey", year, least=FIRST_YEAR, most=LAST_YEAR),
        explained(QgsProcessingParameterVectorLayer("WELLS", "Wells"), wells),
        explained(
            QgsProcessingParameterField("WELL_FIELD", "Depth field of the wells"),
            "In metres below the ground, and 0 for outcrop.",
        ),
        explained(
            QgsProcessingParameterVectorLayer("GEOLOGY", "Geology"),
            "Shown as a strip along the section.",
        ),
    ]
    for definition in definitions:
        definition.setDescription(_SHORTER.get(definition.name(), definition.description()))
        if definition.name() == "LINES":
            definition.setHelp("Lines to pick and step through.")
        elif definition.name() == "DENSITY":
            definition.setMinimum(0)
    return definitions


def _list_fields(box: QgsFieldComboBox, layer: QgsMapLayer | None) -> None:
    if layer is not box.layer():
        box.setLayer(layer)
        box.setField("")


def _folded(title: str, *parts: QWidget) -> QgsCollapsibleGroupBoxBasic:
    box = QgsCollapsibleGroupBoxBasic(title)
    # Its content is one widget, as the box shows all of its own children when it opens.
    QVBoxLayout(box).addWidget(_column(*parts))
    return box


def _choose(box: QgsMapLayerComboBox, layer: QgsMapLayer | None) -> None:
    box.setLayer(layer)
    if box.currentLayer() is None:  # show "None", and not a blank
        box.setCurrentIndex(0)


def _column(*parts: QWidget, margin: int = 0) -> QWidget:
    column = QWidget()
    layout = QVBoxLayout(column)
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(3)
    for part in parts:
        layout.addWidget(part)
    layout.addStretch()
    return column
