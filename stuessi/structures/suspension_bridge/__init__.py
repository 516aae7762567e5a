"""The suspension bridge of Stüssi and Amstutz 1940, and of Stüssi 1948.

`model` and `parts` are its input, and `geometry` its shape under dead load. `passes` and `exact`
solve it. `engine` turns what either finds into `results`, with the help of `reactions`,
`continuous_hangers` and `lengths`. `tangent` gives influence lines to the envelope search.
"""
