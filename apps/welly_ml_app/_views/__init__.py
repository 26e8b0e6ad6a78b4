"""The pages, in the order of the work. To add one, write a `render` and list it here."""

from collections.abc import Callable
from dataclasses import dataclass

from welly_ml_app._views import (
    _classes,
    _clusters,
    _compare,
    _curves,
    _export,
    _images,
    _interpret,
    _logs,
    _porosity,
    _quality,
    _sharpen,
    _study,
    _train,
    _wells,
)
from welly_ml_app._workspace import Workspace


@dataclass(frozen=True)
class View:
    title: str
    icon: str
    render: Callable[[Workspace], None]
    group: str = "Facies"
    needs_wells: bool = True


VIEWS = [
    View("Wells", ":material/upload_file:", _wells.render, "Data", needs_wells=False),
    View("Logs", ":material/view_week:", _logs.render, "Data"),
    View("Quality", ":material/fact_check:", _quality.render, "Data"),
    View("Study", ":material/save:", _study.render, "Data", needs_wells=False),
    View("Interpret", ":material/tune:", _interpret.render, "Data"),
    View("Classes", ":material/category:", _classes.render),
    View("Train", ":material/model_training:", _train.render),
    View("Compare", ":material/compare:", _compare.render),
    View("Export", ":material/download:", _export.render),
    View("Clusters", ":material/bubble_chart:", _clusters.render),
    View("Curves", ":material/show_chart:", _curves.render, "Logs and images"),
    View("Sharpen", ":material/stairs:", _sharpen.render, "Logs and images"),
    View("Porosity", ":material/water_drop:", _porosity.render, "Logs and images"),
    View("Images", ":material/texture:", _images.render, "Logs and images", needs_wells=False),
]
