"""The peer of the 40-optimum sweep: NGSolve, meshing the half wedge afresh for each design. Prints the optima."""

import json
import math

import ngsolve as ng
import numpy as np
from netgen.geom2d import SplineGeometry
from scipy.optimize import minimize_scalar

CONDUCTIVITY, FRACTION, INSERTS = 500, 0.05, 25
ANGLE = 2 * math.pi / INSERTS


def hottest(length, nonuniformity, order=2, size=0.2):
    half_width = ANGLE * FRACTION / (4 * length)
    geometry = SplineGeometry()
    corners = [(0, 0), (1 - length, 0), (1, 0), (1, half_width), (1, ANGLE / 2), (1 - length, half_width)]
    points = [geometry.AppendPoint(*corner) for corner in corners]
    for start, end, left, right in ((0, 1, 1, 0), (1, 2, 2, 0), (3, 4, 1, 0), (4, 0, 1, 0), (3, 5, 2, 1), (5, 1, 2, 1)):
        geometry.Append(["line", points[start], points[end]], leftdomain=left, rightdomain=right, bc="wall")
    geometry.Append(["line", points[2], points[3]], leftdomain=2, rightdomain=0, bc="sink")
    geometry.SetMaterial(1, "base")
    geometry.SetMaterial(2, "insert")
    mesh = ng.Mesh(geometry.GenerateMesh(maxh=size))

    space = ng.H1(mesh, order=order, dirichlet="sink")
    trial, test = space.TnT()
    conductivity = mesh.MaterialCF({"base": 1, "insert": CONDUCTIVITY})
    matrix = ng.BilinearForm(conductivity * ng.grad(trial) * ng.grad(test) * ng.dx, symmetric=True).Assemble().mat
    load = ng.LinearForm((1 + nonuniformity * (0.1 - 0.15 * ng.x)) * test * ng.dx("base")).Assemble().vec
    rise = ng.GridFunction(space)
    rise.vec.data = matrix.Inverse(space.FreeDofs(), inverse="sparsecholesky") * load
    # The hot spot is always on the side that faces the next insert.
    x = np.linspace(0, 1, 201)
    return float(rise(mesh(x, x * ANGLE / 2 * (1 - 1e-9))).max())


def optimum(nonuniformity, precision=3e-4, **mesh):
    longest = 0.5 + math.sqrt(0.25 - FRACTION / 2)
    search = minimize_scalar(
        lambda length: hottest(length, nonuniformity, **mesh),
        bounds=(0.5, longest * 0.9995),
        options={"xatol": precision},
    )
    return float(search.fun)


if __name__ == "__main__":
    ng.SetNumThreads(1)
    print(json.dumps([optimum(p) for p in np.linspace(0, 15, 40)]))
