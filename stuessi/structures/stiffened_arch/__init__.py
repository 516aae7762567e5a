"""The stiffened arch of Stüssi and Amstutz 1940.

`model` is its input, and `arch` its geometry and first-order theory. `buckling` finds its critical
thrusts. Under load `cycles` and `exact` solve it, and `engine` turns what they find into `results`.
"""
