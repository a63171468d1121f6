"""A flat part, whose conductor goes right through it."""

import numpy as np

from core.conduction.basis.triangles import LINEAR
from core.conduction.elements.plane.equations import PlaneEquations
from core.conduction.mesh.plan import Plan
from core.conduction.mesh.triangles import Mesh
from core.conduction.problem import Problem
from core.layout.physics.conduction import Cells, Conduction, Network, side_links


class FlatConduction(Conduction):
    """Linear triangles. The last area of the mesh's `cover` marks the cells."""

    def __init__(self, problem: Problem, plan: Plan, mesh: Mesh, conductivity: float) -> None:
        self.problem, self.equations = problem, PlaneEquations(problem, plan, mesh, LINEAR)
        equations, terms = self.equations, self.equations.terms(problem, mesh.points)
        network = Network(
            equations.connectivity,
            terms.matrices,
            equations.pattern,
            equations.free,
            terms.prescribed,
            terms.heat,
            terms.load,
        )
        triangles = np.flatnonzero(mesh.cover[mesh.face, -1])
        nodes = equations.space.nodes[triangles]
        base = equations.properties(problem).conductivity[mesh.face[triangles], :2]
        ends, links = side_links(mesh.points[mesh.triangles[triangles]], nodes, conductivity - base)
        super().__init__(mesh, network, Cells(triangles, nodes, ends, links, base, np.full(len(base), conductivity)))
