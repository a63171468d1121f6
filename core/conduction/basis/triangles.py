"""Linear and quadratic triangles. Positions are barycentric; nodes are the corners, then the sides' middles."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core.geometry.shapes import Array, triangle_areas

NODES = np.array([[1, 0, 0], [0, 1, 0], [0, 0, 1], [0.5, 0.5, 0], [0, 0.5, 0.5], [0.5, 0, 0.5]])
_TO_CONTROLS = np.block([[np.eye(3), -NODES[3:].T], [np.zeros((3, 3)), 2 * np.eye(3)]])

# The six-point rule of Dunavant (Int. J. Numer. Methods Eng. 21, 1985), exact to degree 4.
QUADRATURE = np.array([np.roll([1 - 2 * a, a, a], i) for a in (0.445948490915965, 0.091576213509771) for i in range(3)])
WEIGHTS = np.repeat([0.223381589678011, 1 / 3 - 0.223381589678011], 3)


@dataclass(frozen=True, eq=False)
class Element:
    """`side_nodes` lists each side's start, end and any middle. `side_mass` is for a side of unit length."""

    shape: Callable[[Array], Array]
    side_nodes: Array
    side_mass: Array

    @property
    def size(self) -> int:
        return int(self.side_nodes.max()) + 1

    @cached_property
    def at_quadrature(self) -> Array:
        return self.shape(QUADRATURE)

    @cached_property
    def mass(self) -> Array:
        """The integrals of products of shape functions, over a triangle of unit area."""
        return np.einsum("q,qi,qj->ij", WEIGHTS, self.at_quadrature, self.at_quadrature)

    def derivatives(self, positions: Array) -> Array:
        """Return the shape functions' derivatives along the two sides that leave corner 0."""
        # A central difference is exact for a quadratic, whatever its step.
        steps = np.array([[-1.0, 1, 0], [-1, 0, 1]])
        return np.array([(self.shape(positions + step) - self.shape(positions - step)) / 2 for step in steps])

    @cached_property
    def derivative_products(self) -> Array:
        """The integrals of products of those derivatives on the reference triangle: by ξξ, ξη + ηξ and ηη."""
        derivatives = self.derivatives(QUADRATURE)
        products = np.einsum("q,aqi,bqj->abij", WEIGHTS, derivatives, derivatives)
        return np.array([products[0, 0], products[0, 1] + products[1, 0], products[1, 1]]).reshape(3, -1)

    def gradients(self, corners: Array, values: Array, positions: Array) -> Array:
        """Return the gradient in each triangle at each position."""
        first, second = corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]
        along_first, along_second = values @ self.derivatives(positions).transpose(0, 2, 1)
        turned = along_first[..., None] * second[:, None] - along_second[..., None] * first[:, None]
        return turned[..., ::-1] * [1, -1] / (2 * triangle_areas(corners))[:, None, None]


def _quadratic(positions: Array) -> Array:
    return np.concatenate([positions * (2 * positions - 1), 4 * positions * positions[..., [1, 2, 0]]], axis=-1)


LINEAR = Element(lambda positions: positions, np.array([[0, 1], [1, 2], [2, 0]]), np.array([[2, 1], [1, 2]]) / 6)
QUADRATIC = Element(
    _quadratic, np.array([[0, 1, 3], [1, 2, 4], [2, 0, 5]]), np.array([[4, -1, 2], [-1, 4, 2], [2, 2, 16]]) / 30
)


def peak(values: Array) -> tuple[float, int, Array]:
    """Return the highest value of a field that is quadratic on each triangle, its triangle and its position."""
    controls = values @ _TO_CONTROLS
    triangle, node = divmod(int(values.argmax()), 6)
    highest, position = float(values[triangle, node]), NODES[node]
    # A quadratic lies below its highest Bézier control value, so few triangles can beat the highest node.
    bounds, rounding = controls[:, 3:].max(axis=1), 1e-12 * abs(highest)
    candidates = np.flatnonzero(bounds > highest + rounding)
    for candidate in candidates[np.argsort(-bounds[candidates])].tolist():
        if bounds[candidate] <= highest + rounding:
            break
        for height, place in _stationary_points(*(controls[candidate] - controls[candidate, 0]).tolist()):
            if height + controls[candidate, 0] > highest:
                highest, triangle, position = float(height + controls[candidate, 0]), candidate, np.array(place)
    return highest, triangle, position


def _stationary_points(
    a: float, b: float, c: float, ab: float, bc: float, ca: float
) -> Iterator[tuple[float, Sequence[float]]]:
    """Yield the height and position of each stationary point, on a side or inside, from a triangle's control values."""
    for side, (start, control, end) in enumerate(((a, ab, b), (b, bc, c), (c, ca, a))):
        if control > max(start, end):
            fraction = (control - start) / (2 * control - start - end)
            place = [1 - fraction, fraction, 0.0]
            yield start + fraction * (control - start), place[-side:] + place[:-side]
    # Inside, the position is proportional to the inverse of the control matrix applied to ones.
    xy, yz, zx = bc * ca - ab * c, ca * ab - bc * a, ab * bc - ca * b
    inner = b * c - bc**2 + xy + zx, c * a - ca**2 + xy + yz, a * b - ab**2 + yz + zx
    if min(inner) > 0 or max(inner) < 0:
        x, y, z = (part / sum(inner) for part in inner)
        yield a * x * x + b * y * y + c * z * z + 2 * (ab * x * y + bc * y * z + ca * z * x), (x, y, z)
