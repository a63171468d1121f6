from core.search.constraints import ACTIVE_SLACK as ON_THE_LIMIT  # noqa: F401  # ALIAS
from core.search.constraints import least_slacks as tightest  # noqa: F401  # ALIAS
