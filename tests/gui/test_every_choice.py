"""Every view and every export, for every value of every choice of every model, by each method."""

import itertools
from dataclasses import replace

import pytest

from core.errors import InputError
from core.exports.export import FORMATS, TABLES, export
from core.exports.subject import Subject
from core.models.catalogue import MODELS
from core.models.inputs import Choice, Flag
from core.studies.form import Form
from gui.plots.base import Plot
from gui.plots.veil import is_grey
from gui.report import PAINTERS

# Small problems, each with a limit and a tolerance so that every view has something to draw.
SMALL = {
    "rim-disc": {"inserts": "6"},
    "centre-disc": {"trunks": "6"},
    "channel-disc": {"branches": "2", "trunks": "8"},
    "triangle-tree": {"order": "1"},
    "plate": {"part": "example:square", "conductor_in": "", "fraction": "10%", "feature": "6 mm"},
    "heat-sink": {"width": "30", "length": "30", "height": "15", "power": "2", "source": "10"},
    "cold-plate": {"width": "30", "length": "40", "power": "100", "channels": "4", "port": "", "flow": "0.2 L/min"},
}
JUDGED = {"limit": "150 °C", "machining": "0.02 mm"}


def values_of(entry, method):
    if isinstance(entry, Flag):
        return ["true", "false"]
    return [word for word in entry.options if method == "theory" or word not in entry.theory_only]


def variants(model, method):
    """Return each value of each choice, and last the model in its dimensionless groups."""
    choices = {e.name: values_of(e, method) for e in model.declared().values() if isinstance(e, Choice | Flag)}
    count = max(map(len, choices.values()), default=1)
    # The choices turn together, so a model takes only as many runs as its longest has values.
    turns = {name: list(itertools.islice(itertools.cycle(values), count)) for name, values in choices.items()}
    found = [({name: values[i] for name, values in turns.items()}, True) for i in range(count)]
    return found if model.always_physical else [*found, ({}, False)]


def cases():
    for model in MODELS.values():
        for method in model.methods:
            for texts, in_units in variants(model, method):
                words = [model.name, method, *(f"{name}={text}" for name, text in texts.items())]
                yield pytest.param(model, method, texts, in_units, id=" ".join(words) + ("" if in_units else " groups"))


def form_of(model, method, texts, in_units):
    form = Form.opening(model)
    texts = form.texts | SMALL.get(model.name, {}) | JUDGED | texts
    return replace(form, texts=texts, held={}, method=method, tolerance="10%", in_units=in_units).following()


def check_views(user, tab):
    for index in range(tab.views.count()):
        if not tab.views.isTabVisible(index):
            continue
        name = tab.views.tabText(index)
        tab.show_view(name)
        user.wait()
        view = tab.view(name)
        plots = [plot for plot in view.findChildren(Plot) if plot.isVisible()]
        if name in ("Section", "3-D") and not plots:
            assert (
                "finite elements" if tab.session.form.method == "theory" else "OpenGL"
            ) in view.why_empty_label.text()
        else:
            # A dimensionless form has no tolerance in millimetres.
            assert plots or (name == "Sensitivity" and not tab.session.form.in_units), name
        assert not any(map(is_grey, plots)), name
        view.grab()
        if name != "Part":
            assert all(len(plot.table()) > 1 for plot in plots), name


@pytest.mark.slow
@pytest.mark.parametrize(("model", "method", "texts", "in_units"), list(cases()))
def test_every_view_draws_and_every_format_is_written(user, tmp_path, model, method, texts, in_units):
    session = user.window.workspace.sessions[model.name]
    form = form_of(model, method, texts, in_units)
    swept = "power=1..2:2" if in_units and "power" in form.texts else "fraction=8%..10%:2"
    session.change_to("", replace(form, vary=(swept,), sweep_objective=None))
    tab = user.go_to(model.name)
    for command in (tab.compare, tab.sweep):
        command()
        user.wait()
    assert session.is_current and session.comparison and session.sweep, session.state.failure
    check_views(user, tab)

    subject = Subject(session.exported())
    for extension in FORMATS:
        if extension == ".gbr" and subject.drawing.conductor.is_empty:
            with pytest.raises(InputError, match="this design has none"):
                export(tmp_path / "design.gbr", subject)
            continue
        export(tmp_path / f"design{extension}", subject, PAINTERS)
        assert (tmp_path / f"design{extension}").stat().st_size > 100
    for extension in TABLES:
        export(tmp_path / f"sweep{extension}", Subject(session.sweep))
        assert (tmp_path / f"sweep{extension}").stat().st_size > 100
