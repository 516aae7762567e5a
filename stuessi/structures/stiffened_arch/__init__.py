"""The pin-jointed arch under a stiffening girder (Stüssi and Amstutz 1940, part II)."""
