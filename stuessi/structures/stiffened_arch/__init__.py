"""The stiffened arch of Stüssi and Amstutz 1940.

`model` is its input, and `arch` its geometry and first-order theory. `buckling` finds its critical
thrusts; `flexible` does so from its `skeleton`, for the options that the paper lacks. Under load
`cycles` and `exact` solve it, and `engine` turns what they find into `results`. `stability` raises
the loads until it fails.
"""
