"""The beam-column of Stüssi 1944.

`model` and `parts` are its input, and `bar` the same as arrays. `scheme` is the three-term system
on one mesh, which `solver` refines into `results`.
"""
