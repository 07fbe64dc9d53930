"""A map as QGIS draws it."""

import numpy as np
from qgis.core import QgsExpressionContext, QgsExpressionContextUtils, QgsMapRendererSequentialJob
from qgis.PyQt.QtGui import QImage


def rendered(settings):
    """Rows of blue, green and red pixels, and the labels that were placed."""
    variables = QgsExpressionContext()
    variables.appendScope(QgsExpressionContextUtils.mapSettingsScope(settings))
    settings.setExpressionContext(variables)
    job = QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    image = job.renderedImage().convertToFormat(QImage.Format.Format_RGB32)
    shape = image.height(), image.width(), 4
    pixels = np.frombuffer(image.constBits().asstring(int(np.prod(shape))), np.uint8)
    return pixels.reshape(shape)[..., :3], job.takeLabelingResults()
