"""Three methods for LPs that are not interior-point methods. Each returns its points, in the user's variables.

They are here to be watched and read beside the central path, and are not made for large problems.
"""

from ._ellipsoid import ellipsoid, ellipsoids
from ._pdhg import pdhg
from ._simplex import simplex

__all__ = ["ellipsoid", "ellipsoids", "pdhg", "simplex"]
