"""Points on the globe."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.spatial import KDTree

from grid_resilience.units import EARTH_RADIUS_KM

KM_PER_DEGREE = EARTH_RADIUS_KM * np.pi / 180


def nearest_point(
    latitude: ArrayLike, longitude: ArrayLike, to_latitude: ArrayLike, to_longitude: ArrayLike
) -> tuple[np.ndarray, np.ndarray]:
    """For each point, the index of the nearest of the others and the great-circle distance to it in km."""
    chord, index = KDTree(unit_vectors(to_latitude, to_longitude)).query(unit_vectors(latitude, longitude))
    return index, 2 * EARTH_RADIUS_KM * np.arcsin(np.minimum(chord / 2, 1))


def unit_vectors(latitude: ArrayLike, longitude: ArrayLike) -> np.ndarray:
    north, east = np.radians(latitude), np.radians(longitude)
    return np.stack([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)], axis=-1)


class Plane:
    """The stereographic map about a centre, in km. It keeps angles, so the border between two stations stays true."""

    def __init__(self, latitude: ArrayLike, longitude: ArrayLike) -> None:
        """Centred on these points."""
        x, y, z = unit_vectors(latitude, longitude).mean(axis=0)
        north, self.longitude = np.degrees([np.arctan2(z, np.hypot(x, y)), np.arctan2(y, x)])
        self.axes = unit_vectors([0, north + 90, north], [self.longitude + 90, self.longitude, self.longitude])

    def project(self, latitude: ArrayLike, longitude: ArrayLike) -> np.ndarray:
        """Rows of km east and km north."""
        local = unit_vectors(latitude, longitude) @ self.axes.T
        return 2 * EARTH_RADIUS_KM * local[:, :2] / np.maximum(1 + local[:, 2:], 1e-12)

    def degrees(self, points: np.ndarray) -> np.ndarray:
        """Rows of longitude and latitude. Longitudes run on past 180°, so that a shape across that line stays whole."""
        scaled = points / (2 * EARTH_RADIUS_KM)
        square = (scaled**2).sum(axis=1, keepdims=True)
        x, y, z = (np.hstack([2 * scaled, 1 - square]) @ self.axes).T
        longitude = self.longitude + (np.degrees(np.arctan2(y, x)) - self.longitude + 180) % 360 - 180
        return np.column_stack([longitude, np.degrees(np.arctan2(z, np.hypot(x, y)))])

    def stretch(self, point: np.ndarray) -> float:
        """Km on the map for a km on the ground."""
        return float(1 + (point**2).sum() / (2 * EARTH_RADIUS_KM) ** 2)
