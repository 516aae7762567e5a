"""Plane bars and beams in exact geometry.

A structure says what it is made of in a `Skeleton`, which becomes a `corotational.Framework`.
`newton` finds its equilibrium, and `stability` its linear buckling.
"""
