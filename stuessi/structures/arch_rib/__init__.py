"""The arch rib of Stüssi 1943.

`model` and `parts` are its input, and `axis` its shape. `mesh` cuts it into panels, whose forces in
the plane come from `least_work`. `lateral` is its behaviour out of the plane, and `plane` its
stability and exact geometry within it; `deflected` joins the two. `solver` refines the mesh, and
gathers the `results`.
"""
