"""All that the search knows of heat: the state equation on a plane mesh, the objective, and its sensitivities."""
