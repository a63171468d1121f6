"""All that is set in one model's tab, as plain data. An edit makes a new form, which is what undo keeps."""

from dataclasses import dataclass, field, replace
from typing import Any

from core.errors import InputError
from core.models.base import Method, Model, Objective
from core.models.catalogue import model_named
from core.models.inputs import Flag, Input, Number, Variable
from core.studies.kinds.shape import LAYOUT
from core.studies.result import Result
from core.studies.study import TOLERANCE, Carried, Command, Study, SweepObjective, read_value

# The text of the layout input while it carries the layout of a search.
_FROM_SEARCH = "last search"


@dataclass(frozen=True)
class Form:
    """`texts` has every field's text, shown or not. `free` lists the variables that a search may change, each with
    its range if it has one, and `held` their values in the design on show.

    While `optimising`, the free variables follow the optimum. Otherwise they stay as `held`.
    The fields' names are keys of a project's file.
    """

    model: str
    texts: dict[str, str] = field(default_factory=dict)
    free: dict[str, str] = field(default_factory=dict)
    held: dict[str, int | float] = field(default_factory=dict)
    in_units: bool = True
    method: Method = "fem"
    tolerance: str = ""
    objective: Objective = "mtd"
    optimising: bool = True
    vary: tuple[str, ...] = ()
    sweep_objective: SweepObjective | None = "both"
    carried: dict[str, Carried] = field(default_factory=dict)

    @classmethod
    def opening(cls, model: Model) -> "Form":
        form = cls.of(Study("optimize", model.name, model.example, tolerance=model.example_tolerance, objective="mtd"))
        return replace(form, held=model.example_design, optimising=model.searches_quickly and not model.example_design)

    @classmethod
    def of(cls, study: Study) -> "Form":
        """Return the form that asks for this study. Its hidden fields have the model's example."""
        model = model_named(study.model)
        in_units = model.always_physical or any(entry.name in study.values for entry in model.engineering)
        texts = {name: entry.default or "" for name, entry in model.declared().items()}
        if not in_units:
            texts |= {entry.name: model.example.get(entry.name, "") for entry in model.engineering}
        ranges = {v.name: study.values[v.name] for v in model.variables if ".." in study.values.get(v.name, "")}
        unset = {v.name: "" for v in model.variables if v.is_searched and v.name not in study.values}
        usual_sweep: SweepObjective = "both" if model.searches_quickly else "mtd"
        return cls(
            model=model.name,
            texts=texts | {name: text for name, text in study.values.items() if name not in ranges},
            free=unset | ranges,
            in_units=in_units,
            method=study.method,
            tolerance="" if study.tolerance is None else f"{100 * study.tolerance:.12g}%",
            objective="entransy" if study.objective == "entransy" else "mtd",
            optimising=model.searches_quickly and (study.command != "evaluate" or not unset),
            vary=study.vary or (model.first_sweep,),
            sweep_objective=study.objective if study.command == "sweep" else usual_sweep,
            carried=study.carried,
        )

    def following(self) -> "Form":
        """Return the form with its free variables, if it has any, following the optimum."""
        return replace(self, optimising=bool(self.variables()))

    def keeping(self, result: Result) -> "Form":
        """Return the form with a search's layout as its `layout` input, so that edits solve that same shape again."""
        if LAYOUT not in result.design or LAYOUT in result.inputs:
            return self
        kept = Carried(_FROM_SEARCH, [result.design[LAYOUT], []])
        return replace(self, texts=self.texts | {LAYOUT: _FROM_SEARCH}, carried=self.carried | {LAYOUT: kept})

    def bare(self) -> "Form":
        """Return the form without any layout."""
        return replace(self, texts=self.texts | {LAYOUT: ""}) if self.texts.get(LAYOUT) else self

    def words(self, entry: Input) -> list[str]:
        """Return the words to offer for an input, which may depend on another."""
        entries = model_named(self.model).declared()
        try:
            return entry.words_given(lambda name: read_value(entries[name], self.texts[name], self.carried.get(name)))
        except InputError:
            return []

    def with_fitting_words(self, before: "Form") -> "Form":
        """Return the form with a word that fits each input which follows others: its new name, or else the first."""
        texts = dict(self.texts)
        for entry in self.inputs():
            if not entry.follows:
                continue
            words = self.words(entry) or [""]
            old = before.words(entry)
            if texts.get(entry.name) not in words:
                new = [word for word in words if word not in old]
                texts[entry.name] = new[0] if len(new) == 1 else words[0]
        return replace(self, texts=texts)

    def inputs(self) -> list[Input]:
        """Return the inputs that the form shows."""
        model = model_named(self.model)
        if not self.in_units:
            return list(model.inputs)
        needed = [entry for entry in model.engineering if not entry.optional or model.always_physical]
        groups = [entry for entry in model.inputs if not entry.set_by]
        return [*needed, *groups, *(entry for entry in model.engineering if entry not in needed)]

    def variables(self) -> list[Variable]:
        """Return the design variables that the form shows. Only a count or a flag can change which."""
        model = model_named(self.model)
        inputs: dict[str, Any] = {entry.name: entry.default_value for entry in model.inputs}
        for entry in model.inputs:
            is_count = isinstance(entry, Number) and entry.step
            if not (is_count or isinstance(entry, Flag)):
                continue
            try:
                inputs[entry.name] = entry.read(self.texts.get(entry.name, ""))
            except InputError:
                continue
        return [variable for variable in model.active(inputs) if self.method == "fem" or not variable.fem_only]

    def values(self, *, with_design: bool) -> dict[str, str]:
        """Return a study's texts. `with_design` fixes the design on show, where a search would choose one."""
        values = {}
        for entry in self.inputs():
            text = self.texts.get(entry.name, "")
            if text.strip() or not entry.optional:
                values[entry.name] = text
        if not with_design:
            values.pop(LAYOUT, None)
        for variable in self.variables():
            name = variable.name
            text = self.free.get(name, self.texts.get(name, "")).strip()
            if with_design and name in self.held and (name in self.free or not text):
                text = variable.typed(self.held[name])
            if text or variable.default is not None:
                values[name] = text
        return values

    def faults(self) -> dict[str, str]:
        """Return what is wrong with each field on its own."""
        entries = model_named(self.model).declared() | {TOLERANCE.name: TOLERANCE}
        faults = {}
        accuracy = {TOLERANCE.name: self.tolerance} if self.tolerance.strip() else {}
        for name, text in (self.values(with_design=False) | accuracy).items():
            try:
                read_value(entries[name], text, self.carried.get(name))
            except InputError as error:
                faults[name] = str(error)
        return faults

    def study(self, command: Command) -> Study:
        objective = {"optimize": self.objective, "sweep": self.sweep_objective}.get(command)
        with_design = command == "evaluate" or (command == "sweep" and objective is None)
        values = self.values(with_design=with_design)
        return Study(
            command,
            self.model,
            values,
            self.method,
            read_value(TOLERANCE, self.tolerance) if self.tolerance.strip() else None,
            objective,
            self.vary if command == "sweep" else (),
            {name: carried for name, carried in self.carried.items() if values.get(name) == carried.text},
        )

    def asks_the_same_as(self, study: Study) -> bool:
        """Say whether a study still answers this form."""
        try:
            own = self.study(study.command)
        except InputError:
            return False
        same_parts = all(study.carried.get(name, carried) == carried for name, carried in own.carried.items())
        defaults = {name: e.default for name, e in model_named(self.model).declared().items() if e.default}
        same_values = defaults | own.values == defaults | study.values
        return same_parts and same_values and own.method == study.method and own.tolerance == study.tolerance
