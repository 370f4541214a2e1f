"""Clip a contour to the steepness limit."""

import numpy as np

from searough.numerics import FloatArray
from searough.waves.steepness import limit_at_height, limit_curve


def clip_to_limit(hs: FloatArray, sp: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The outline of the part that is no steeper than the limit; empty if there is none.

    Should the limit cut the region in pieces, the largest is kept.
    """
    import shapely

    if np.all(sp <= limit_at_height(hs)):
        return hs, sp
    limit = np.column_stack(limit_curve(float(hs.max()) + 1))
    allowed = shapely.Polygon([*limit, (limit[-1, 0], 0), (limit[0, 0], 0)])
    whole = shapely.make_valid(shapely.Polygon(np.column_stack([hs, sp])))
    pieces = [p for p in shapely.get_parts(whole.intersection(allowed)) if p.area > 0]
    if not pieces:
        return np.empty(0), np.empty(0)
    kept = shapely.orient_polygons(max(pieces, key=lambda piece: piece.area))
    outline = shapely.get_coordinates(kept.exterior)[:-1]
    hs, sp = np.roll(outline, -int(outline[:, 0].argmax()), axis=0).T
    # A cut falls on a chord of the limit, which may lie a hair above the curve.
    return hs, np.minimum(sp, limit_at_height(hs))
