"""The list of models, in the order of their tabs."""

import functools
import pkgutil
from collections.abc import Iterator, Mapping

from core.errors import InputError, near_matches, quoted
from core.models.base import Model

_CLASSES = {
    "rim-disc": "rim_disc:RimDisc",
    "centre-disc": "centre_disc:CentreDisc",
    "channel-disc": "channel_disc:ChannelDisc",
    "tau-fin": "tau_fin:TauFin",
    "triangle-tree": "triangle_tree:TriangleTree",
    "plate": "plate:Plate",
    "heat-sink": "heat_sink:HeatSink",
    "cold-plate": "cold_plate:ColdPlate",
}


class _Catalogue(Mapping[str, Model]):
    """Imports each model on first use. A command needs one, and importing all takes a fifth of a short command."""

    def __getitem__(self, name: str) -> Model:
        return _imported(_CLASSES[name])

    def __iter__(self) -> Iterator[str]:
        return iter(_CLASSES)

    def __len__(self) -> int:
        return len(_CLASSES)


@functools.cache
def _imported(model_class: str) -> Model:
    model: Model = pkgutil.resolve_name(f"core.models.{model_class}")()
    return model


MODELS: Mapping[str, Model] = _Catalogue()


def model_named(name: str) -> Model:
    if name not in MODELS:
        raise InputError(f"{quoted(name)} is not a model. {near_matches(name, MODELS)}")
    return MODELS[name]
