"""The frame-stiffened suspension bridge of Hawranek 1935.

`model` is its input. `closed_form` solves Hawranek's `equations`, on the girder's differential
equation in `tie_beam`, and `exact` solves the framework. Both are an `engine`, and give `results`.
"""
