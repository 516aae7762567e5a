"""The rib's axis, as a function of a parameter t that grows from 0 at the left springing."""

from abc import ABC, abstractmethod

import numpy as np

from stuessi.core.arrays import Array, running_sum

BISECTIONS = 50


class Axis(ABC):
    """A curve or a polygon."""

    corners: Array
    """The parameters of the ends, and of the points between them where the direction jumps."""

    @abstractmethod
    def at(self, t: Array) -> Array:
        """The rows x and y."""

    @abstractmethod
    def where(self, x: Array) -> Array:
        """The parameter at `x`. On a vertical piece it is that of the top."""

    @abstractmethod
    def angles(self, t: Array) -> Array:
        """The tangent's angle at the start and at the end of each panel between the nodes `t`."""

    def span(self) -> tuple[float, float]:
        """The x of the two springings."""
        (left, right), _ = self.at(self.corners[[0, -1]])
        return left, right

    def end_angles(self) -> Array:
        """At the springings."""
        angles = self.angles(self.corners)
        return np.array([angles[0, 0], angles[1, -1]])

    def has_upright(self) -> bool:
        """Whether the axis is vertical anywhere."""
        return bool((np.cos(self.angles(self.corners)) < 1e-6).any())

    def length(self) -> float:
        """Along the axis."""
        return float(self.corners[-1])

    def crown(self) -> float:
        """The parameter of the highest point; of a level top, its middle."""
        t = np.union1d(self.corners, self.corners[-1] / 2)
        y = self.at(t)[1]
        top = t[y >= y.max() - 1e-9 * t[-1]]
        return float(top[0] + top[-1]) / 2

    def crossings(self, y: float) -> Array:
        """The parameters at which the axis has the height `y`, by bisection."""
        t = np.union1d(self.corners, np.linspace(0, self.corners[-1], 3))  # y is monotonic between
        above = self.at(t)[1] - y
        i = np.flatnonzero(above[:-1] * above[1:] < 0)
        low = t[i]
        high = t[i + 1]
        for _ in range(BISECTIONS):
            middle = (low + high) / 2
            is_beyond = (self.at(middle)[1] - y) * above[i] < 0
            low = np.where(is_beyond, low, middle)
            high = np.where(is_beyond, middle, high)
        return np.append(low, t[np.abs(above) < 1e-9 * t[-1]])


class Parabola(Axis):
    """t is x."""

    def __init__(self, span: float, rise: float) -> None:
        self.corners = np.array([0, span])
        self.l = span
        self.f = rise

    def at(self, t: Array) -> Array:
        return np.array([t, 4 * self.f * t * (self.l - t) / self.l**2])

    def where(self, x: Array) -> Array:
        return x

    def angles(self, t: Array) -> Array:
        alpha = np.arctan(4 * self.f * (self.l - 2 * t) / self.l**2)
        return np.array([alpha[:-1], alpha[1:]])

    def length(self) -> float:
        slope = 4 * self.f / self.l
        return float(
            self.l * (np.hypot(1, slope) + (np.arcsinh(slope) / slope if slope else 1)) / 2
        )


class Circle(Axis):
    """t is the arc length."""

    def __init__(self, span: float, rise: float) -> None:
        self.l = span
        self.R = span**2 / (8 * rise) + rise / 2
        self.alpha = 2 * np.arctan(2 * rise / span)  # at the left springing
        self.corners = np.array([0, 2 * self.R * self.alpha])

    def at(self, t: Array) -> Array:
        half = t / (2 * self.R)
        chord = 2 * self.R * np.sin(half)
        return np.asarray(chord * np.array([np.cos(self.alpha - half), np.sin(self.alpha - half)]))

    def where(self, x: Array) -> Array:
        t = self.R * (self.alpha - np.arcsin(np.clip((self.l / 2 - x) / self.R, -1, 1)))
        return np.where(x <= 0, 0, np.where(x >= self.l, self.corners[1], t))

    def angles(self, t: Array) -> Array:
        return np.asarray(self.alpha - np.array([t[:-1], t[1:]]) / self.R)


class Polygon(Axis):
    """t is the length along it."""

    def __init__(self, points: Array) -> None:
        self.x, self.y = points.T
        self.corners = running_sum(np.hypot(np.diff(self.x), np.diff(self.y)))

    def at(self, t: Array) -> Array:
        return np.array([np.interp(t, self.corners, self.x), np.interp(t, self.corners, self.y)])

    def where(self, x: Array) -> Array:
        first = np.searchsorted(self.x, x).clip(0, len(self.x) - 1)
        falls = (self.x[first] == x) & (self.y[first] > np.interp(x, self.x, self.y))
        return np.where(falls, self.corners[first], np.interp(x, self.x, self.corners))

    def angles(self, t: Array) -> Array:
        segment = np.searchsorted(self.corners[1:-1], (t[:-1] + t[1:]) / 2)
        return np.tile(np.arctan2(np.diff(self.y), np.diff(self.x))[segment], (2, 1))
