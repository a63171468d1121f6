"""A flat part, whose conductor goes right through it."""

import numpy as np

from core.conduction.basis.triangles import LINEAR
from core.conduction.elements.plane.equations import PlaneEquations
from core.conduction.mesh.plan import Plan
from core.conduction.mesh.triangles import Mesh
from core.conduction.problem import Problem
from core.layout.physics.lattice import ALLOWED
from core.layout.physics.state import BareSystem, DesignCells, StateEquation, side_links


class FlatStateEquation(StateEquation):
    """Linear triangles, with k = k₀ + ρ·(conductivity − k₀) in each design cell."""

    def __init__(self, problem: Problem, plan: Plan, mesh: Mesh, conductivity: float) -> None:
        self.problem = problem
        self.equations = equations = PlaneEquations(problem, plan, mesh, LINEAR)
        terms = equations.terms(problem, mesh.points)
        bare = BareSystem(
            equations.connectivity,
            terms.matrices,
            equations.pattern,
            equations.free,
            terms.prescribed,
            terms.heat,
            terms.load,
        )
        triangles = np.flatnonzero(mesh.cover[mesh.face, ALLOWED])
        nodes = equations.space.nodes[triangles]
        base = equations.properties(problem).conductivity[mesh.face[triangles], :2]
        ends, conductances = side_links(mesh.points[mesh.triangles[triangles]], nodes, conductivity - base)
        cells = DesignCells(triangles, nodes, ends, conductances, base, np.full(len(base), conductivity))
        super().__init__(mesh, bare, cells)
