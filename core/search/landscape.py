from core.search.design_space import Sample as Visit  # noqa: F401  # ALIAS
from core.search.design_space import rises_of, span  # noqa: F401  # ALIAS
