"""The whole part's mesh, temperature and heat flux, for ParaView."""

from dataclasses import replace
from pathlib import Path

import meshio
import numpy as np

from core.conduction.fields.volume import SolidField
from core.errors import InputError, LimitError, SolveError
from core.exports.geometry.volume import SAME_VALUE, write_volume
from core.exports.subject import Subject
from core.geometry.field import Field
from core.geometry.shapes import Array
from core.models.base import Design
from core.studies.evaluator import Evaluator

MOST_TRIANGLES = 20_000_000


def write_vtu(path: Path, subject: Subject) -> str | None:
    field, remark = _whole_field(subject)
    assert field.flux is not None
    if scale := subject.evaluator.case.scale:
        temperature = scale.sink + scale.kelvin * field.rise
        flux = field.flux * (scale.conductivity * scale.kelvin / scale.metres)
        names = "temperature_C", "heat_flux_W_per_m2"
    else:
        temperature, flux, names = field.rise, field.flux, ("temperature_dimensionless", "heat_flux_dimensionless")
    if isinstance(field, SolidField):
        write_volume(path, field, subject.millimetres, temperature, flux, names)
    else:
        write_field(path, field, subject.millimetres, temperature, flux, names)
    return remark


def _whole_field(subject: Subject) -> tuple[Field | SolidField, str | None]:
    """A theory has no field in its paths or between its sectors, so the part that would be built is solved."""
    case = subject.evaluator.case
    if case.method == "fem":
        return _solved_field(subject.evaluator, subject.result.design), None
    try:
        evaluator = Evaluator(replace(subject.record.study, method="fem"), subject.monitor)
        design = case.parametric.as_built(case.inputs, subject.result.design)
        case.model.check(evaluator.case.inputs, design, "fem")
        field = _solved_field(evaluator, design)
    except (InputError, SolveError) as error:
        return subject.picture.field, f"It holds only the theory's idealised field, without its paths. {error}"
    return field, "It holds the whole part by finite elements, so it differs from the theory's figures."


def _solved_field(evaluator: Evaluator, design: Design) -> Field | SolidField:
    return evaluator.solve(design).solution.solid_field() or evaluator.field(design)


def write_field(
    path: Path, field: Field, millimetres: float, temperature: Array, flux: Array, names: tuple[str, str]
) -> None:
    """Write every copy of the field's piece, in millimetres. `temperature` and `flux` are given at its points."""
    symmetry = field.symmetry
    if (count := symmetry.count * len(field.triangles)) > MOST_TRIANGLES:
        raise LimitError(
            f"The whole part has {count:,} triangles, and the limit for VTU is {MOST_TRIANGLES:,}. "
            "Use a looser tolerance, or fewer sectors."
        )
    used, piece = np.unique(field.triangles, return_inverse=True)
    piece, temperature = piece.reshape(-1, 3), np.asarray(temperature, float)[used]
    points = symmetry.copies(field.points[used])
    # The stretch only closes a drawing's gaps, so the flux is turned and mirrored but keeps its size.
    turns = symmetry.transforms()[0] / [1, symmetry.stretch]
    fluxes = (np.asarray(flux, float)[used] @ turns.transpose(0, 2, 1)).reshape(-1, 2)

    kept, node = _seams_welded(points, piece, temperature)
    triangles = node.reshape(symmetry.count, -1)[:, piece]
    mirrored = np.linalg.det(turns) < 0
    triangles[mirrored] = triangles[mirrored, :, ::-1]
    mean_flux = np.column_stack([np.bincount(node, part) for part in fluxes.T]) / np.bincount(node)[:, None]
    values = {names[0]: temperature[kept % len(used)], names[1]: _in_space(mean_flux)}
    positions = _in_space(points.reshape(-1, 2)[kept] * millimetres)
    meshio.Mesh(positions, [("triangle", triangles.reshape(-1, 3))], values).write(path, "vtu")


def _seams_welded(points: Array, piece: Array, temperature: Array) -> tuple[Array, Array]:
    """Return the points that remain once the copies are joined, and which of them stands for each point.

    Two materials have their own points along their border, where the flux jumps. Those join only their own copies.
    """
    copies, count = points.shape[:2]
    starts, ends = piece.ravel().astype(np.int64), piece[:, [1, 2, 0]].ravel().astype(np.int64)
    border = np.unique(starts[~np.isin(starts * count + ends, ends * count + starts)])
    places = np.round(points[:, border] / (SAME_VALUE * abs(points).max())) @ [1, 1j]
    _, place, sharers = np.unique(places[0], return_inverse=True, return_counts=True)
    level = np.round(temperature[border] / (SAME_VALUE * (abs(temperature).max() or 1)))
    _, sort = np.unique(level + 1j * np.where(sharers[place] > 1, border, -1), return_inverse=True)
    keys = np.unique(places.ravel(), return_inverse=True)[1] * len(border) + np.tile(sort, copies)
    _, first, group = np.unique(keys, return_index=True, return_inverse=True)

    on_border = (count * np.arange(copies)[:, None] + border).ravel()
    leader = np.arange(copies * count)
    leader[on_border] = on_border[first[group]]
    leads = leader == np.arange(len(leader))
    return np.flatnonzero(leads), (np.cumsum(leads, dtype=np.int32) - 1)[leader]


def _in_space(vectors: Array) -> Array:
    return np.column_stack([vectors, np.zeros(len(vectors))])
