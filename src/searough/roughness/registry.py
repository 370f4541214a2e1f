"""Find a backend by name."""

from searough.errors import require_choice
from searough.roughness.backend import Backend
from searough.roughness.power_law import TaylorYelland, ZhaoLi

BackendLike = str | Backend

_BUILT_IN = {kind.name: kind for kind in (TaylorYelland, ZhaoLi)}


def get_backend(roughness: BackendLike) -> Backend:
    if isinstance(roughness, Backend):
        return roughness
    return _BUILT_IN[require_choice("roughness model", roughness, _BUILT_IN)]()
