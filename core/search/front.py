from core.search.pareto import coincide, undominated  # noqa: F401  # ALIAS
from core.search.pareto import pareto_front as front  # noqa: F401  # ALIAS
