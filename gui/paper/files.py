"""The exports that are painted: the field as a PNG, and the report as a PDF."""

import os
import sys
from pathlib import Path

from PySide6.QtWidgets import QApplication

from core.files.export import Subject
from core.studies.curves import curve, ratios
from core.studies.result import Comparison
from gui.paper.report import Material, write_report
from gui.plots.field import FieldPlot

__all__ = ["PAINTED", "Material", "gather", "paint", "paint_without_window"]
PAINTED = (".png", ".pdf")


def gather(path: Path, subject: Subject) -> Material:
    """Do all of the solving that painting needs. Any thread may."""
    result, picture, outcome = subject.result, subject.picture, subject.record.outcome
    if path.suffix.lower() == ".png":
        return Material(subject, picture)
    curves, case = [], picture.case
    for variable in ratios(case)[:1]:
        methods = case.model.methods if result.other_method else (case.method,)
        curves = [curve(case, result.design, [variable.name], method, subject.monitor) for method in methods]
    optima = (outcome.mtd, outcome.entransy) if isinstance(outcome, Comparison) else ()
    return Material(subject, picture, subject.svg(), curves, [subject.bench.picture(r.design) for r in optima])


def paint(path: Path, material: Material) -> None:
    if path.suffix.lower() == ".pdf":
        write_report(path, material)
        return
    plot = FieldPlot()
    plot.resize(900, 760)
    plot.set_title(material.subject.title)
    plot.show_picture(material.picture, material.subject.system)
    plot.lay_out(900, 760)
    try:
        plot.write(path)
    finally:
        plot.deleteLater()


def paint_without_window(path: Path, subject: Subject) -> None:
    material = gather(path, subject)
    if not QApplication.instance():
        # Elsewhere Qt's own platform needs no display, and only it has the system's fonts.
        if sys.platform.startswith("linux"):
            os.environ["QT_QPA_PLATFORM"] = "offscreen"
        QApplication([])
    paint(path, material)
