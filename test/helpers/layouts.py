"""An upright A4 page with a map and QGIS's own legend, as a user would lay it out."""

from qgis.core import (
    QgsLayoutItemLegend,
    QgsLayoutItemMap,
    QgsLayoutItemPage,
    QgsLayoutPoint,
    QgsLayoutSize,
    QgsPrintLayout,
)


def a4_page(project, extent, map_size=(130, 190)):
    """The layout, its map and its legend. Sizes are millimetres."""
    layout = QgsPrintLayout(project)
    layout.initializeDefaults()
    layout.pageCollection().page(0).setPageSize("A4", QgsLayoutItemPage.Orientation.Portrait)
    view, legend = QgsLayoutItemMap(layout), QgsLayoutItemLegend(layout)
    for item, left in ((view, 4), (legend, 5 + map_size[0])):
        layout.addLayoutItem(item)
        item.attemptMove(QgsLayoutPoint(left, 4))
    view.attemptResize(QgsLayoutSize(*map_size))
    view.setCrs(project.crs())
    view.setExtent(extent)  # it keeps its width, and takes the height that suits
    legend.setLinkedMap(view)
    return layout, view, legend
