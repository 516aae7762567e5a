"""Finite element models in OpenSeesPy, which share no mechanics with the package.

The tests hold the solver against them, and the benchmark races them. Here y points up.
"""

import os

import pytest

try:
    import openseespy.opensees as ops
except (ImportError, RuntimeError):  # RuntimeError: installed, but without its BLAS
    if os.environ.get("STUESSI_REQUIRE_CHECKS"):
        raise
    ops = None

needed = pytest.mark.skipif(
    ops is None, reason='no cross-check without OpenSeesPy; pip install ".[checks]"'
)
