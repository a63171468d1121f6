from core.studies.analyses.curves import Curve
from core.studies.result import Result, Trial
from gui.plots.studies import curve_charts


def test_a_curve_shows_only_the_search_steps_of_its_own_pattern():
    design = {"pattern": "parallel", "channels": 8, "channel_width": 2.0}
    steps = [
        Trial(design | {"channel_width": 1.5}, 12.0, 9.0),
        Trial(design | {"pattern": "serpentine", "channel_width": 3.0}, 14.0, 11.0),
        Trial(design | {"channels": 12, "channel_width": 1.0}, 13.0, 10.0),
        Trial({"pattern": "tree", "channels": 8, "width_ratio": 1.3}, 15.0, 12.0),
    ]
    result = Result("cold-plate", "theory", "mtd", design=design, mtd=10.0, entransy=8.0, steps=steps)
    curve = Curve("theory", ["channel_width"], [[1.0, 2.0, 3.0]], [13.0, 10.0, 11.0], [9.0, 8.0, 9.0])
    drawn = next(series for series in curve_charts([curve], result, "SI")[0].series if series.name == "Search steps")
    assert (drawn.x, drawn.y) == ([1.5], [12.0])
