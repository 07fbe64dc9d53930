"""Keeps lines as the dock does, with no widgets. As a script, it is killed during a Keep."""

import os
import signal
from dataclasses import replace
from functools import cache
from pathlib import Path

from qgis.core import QgsCoordinateReferenceSystem, QgsProject, QgsRasterLayer

from helpers.support import UTM, line, on_map
from plumbline.ui.keeping.store import Store
from plumbline.ui.keeping.writing import keep_result
from plumbline.ui.map_line import MapLine
from plumbline.ui.section_job import section_job
from plumbline.ui.settings import Settings

BOTH = slice(None)


@cache
def section(raster, north):
    """Of a line across both cylinders, so far north."""
    project = QgsProject()
    layer = project.addMapLayer(QgsRasterLayer(raster, "Bouguer"))
    shape = line(on_map([-4500 + 1j * north, 4500 + 1j * north]))
    drawn = MapLine("", shape, QgsCoordinateReferenceSystem(UTM))
    return section_job(drawn, Settings(layers={"RASTER": layer.id()}), project)()


def keep_line(project, path, raster, north, name, ticked=BOTH, **own):
    """`ticked` chooses among its two sources."""
    result = section(raster, north)
    view = replace(result.view, accepted=frozenset(sorted(result.view.accepted)[ticked]))
    drawn = replace(result.line, name=name, **own)
    return keep_result(project, Path(path), replace(result, view=view), drawn)


def main(raster, path, writes):
    """Keeps "A" whole. Then dies after so many writes of keeping it again, moved and renamed."""
    project, write, done = QgsProject.instance(), Store.write, []
    kept = keep_line(project, path, raster, 0, "A").line

    def fatal(*arguments):
        done.append(write(*arguments))
        if len(done) == int(writes):
            os.kill(os.getpid(), signal.SIGKILL)
        return done[-1]

    Store.write = fatal
    keep_line(project, path, raster, 900, "B", kept=kept.kept, layer=kept.layer)
