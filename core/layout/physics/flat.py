"""A flat part, whose conductor goes right through it."""

import numpy as np

from core.conduction.elements.basis import LINEAR
from core.conduction.elements.mesh.plan import Plan
from core.conduction.elements.mesh.triangles import Mesh
from core.conduction.elements.plane.equations import Equations
from core.conduction.elements.plane.overlay import Overlay
from core.conduction.problem import Problem
from core.layout.physics.conduction import Cells, Conduction, Network, side_links


class FlatConduction(Conduction):
    """Linear triangles. The problem's last region marks the cells."""

    def __init__(self, problem: Problem, plan: Plan, mesh: Mesh, conductivity: float) -> None:
        self.problem, self.equations = problem, Equations(problem, plan, mesh, LINEAR)
        equations, terms = self.equations, self.equations.terms(problem, mesh.points)
        network = Network(
            equations.blocks, terms.matrices, equations.pattern, equations.free, terms.held, terms.heat, terms.load
        )
        triangles = np.flatnonzero(mesh.cover[mesh.face, -1])
        nodes = equations.space.nodes[triangles]
        base = Overlay(problem.regions, mesh.cover).conductivity[mesh.face[triangles]]
        ends, links = side_links(mesh.points[mesh.triangles[triangles]], nodes, conductivity - base)
        super().__init__(mesh, network, Cells(triangles, nodes, ends, links, base, np.full(len(base), conductivity)))
