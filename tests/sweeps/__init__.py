"""Random structures against OpenSeesPy: is any answer wrong, and says nothing?

Each kind has `draw`, which makes a structure from a generator, and `judge`, which yields a
`Verdict` for each theory. Structures that have a rigid part give the peer a merely stiff one.
"""
