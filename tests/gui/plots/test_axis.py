import itertools
import math

import pytest
from PySide6.QtGui import QFontMetricsF

from gui.plots.base import PlotAxis


@pytest.mark.parametrize("pixels", [200, 300, 450, 700])
@pytest.mark.parametrize(("low", "high"), [(2e-4, 0.12), (0.02, 20), (10, 60)])
def test_the_labels_of_a_logarithmic_axis_do_not_overlap(qapp, low, high, pixels):
    axis, ends = PlotAxis("bottom"), (math.log10(low), math.log10(high))
    axis.log = True
    [(_, ticks)] = axis.tickValues(*ends, pixels)
    widths = map(QFontMetricsF(qapp.font()).horizontalAdvance, axis.tickStrings(ticks, 1, 1))
    assert len(ticks) > 1
    for (a, a_width), (b, b_width) in itertools.pairwise(zip(ticks, widths, strict=True)):
        assert (b - a) * pixels / (ends[1] - ends[0]) > (a_width + b_width) / 2
