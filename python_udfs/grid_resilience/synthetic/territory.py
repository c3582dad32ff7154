"""The map of the synthetic utility: its weather stations, and the sites at which outages occur."""

from dataclasses import dataclass

import numpy as np

from grid_resilience.analysis.zones.geography import KM_PER_DEGREE, nearest_point

CENTRE_LATITUDE, CENTRE_LONGITUDE = 41.9, -93.4
STATION_SPACING_KM = 15
TOWNS_PER_STATION = 12
CIRCUITS_PER_TOWN = 3
SITES_PER_STATION = 4000
CUSTOMER_CLASSES = {"Residential": 0.82, "Commercial": 0.15, "Industrial": 0.03}
GOLDEN_ANGLE = np.pi * (3 - np.sqrt(5))


@dataclass(frozen=True)
class Places:
    latitude: np.ndarray
    longitude: np.ndarray

    def __len__(self) -> int:
        return len(self.latitude)

    def nearest(self, others: "Places") -> np.ndarray:
        return nearest_point(self.latitude, self.longitude, others.latitude, others.longitude)[0]


@dataclass(frozen=True)
class Territory:
    """The last four have an entry for each site."""

    wind_stations: Places
    rain_stations: Places
    sites: Places
    wind_zone: np.ndarray
    rain_zone: np.ndarray
    circuit: np.ndarray
    customer_class: np.ndarray


def draw_territory(stations: int, random: np.random.Generator) -> Territory:
    """A disc with half of its sites in towns. It has one rain gauge more than wind stations, so the zones differ."""
    radius, count = STATION_SPACING_KM * np.sqrt(stations + 1), stations * SITES_PER_STATION
    towns = _scattered(stations * TOWNS_PER_STATION, 0.85 * radius, random)
    in_town = random.choice(towns, count) + random.normal(0, 1.5, count) + 1j * random.normal(0, 1.5, count)
    sites = _places(np.where(random.random(count) < 0.5, in_town, _scattered(count, radius, random)))
    wind_stations = _places(-_spread(stations, 0.9 * radius))
    rain_stations = _places(1j * _spread(stations + 1, 0.9 * radius))
    return Territory(
        wind_stations,
        rain_stations,
        sites,
        wind_zone=sites.nearest(wind_stations),
        rain_zone=sites.nearest(rain_stations),
        circuit=sites.nearest(_places(towns)) * CIRCUITS_PER_TOWN + random.integers(CIRCUITS_PER_TOWN, size=count),
        customer_class=random.choice(len(CUSTOMER_CLASSES), count, p=list(CUSTOMER_CLASSES.values())),
    )


def _scattered(count: int, radius: float, random: np.random.Generator) -> np.ndarray:
    return radius * np.sqrt(random.random(count)) * np.exp(2j * np.pi * random.random(count))


def _spread(count: int, radius: float) -> np.ndarray:
    """Evenly over a disc, as the seeds of a sunflower."""
    rank = np.arange(count)
    return radius * np.sqrt((rank + 0.5) / count) * np.exp(1j * GOLDEN_ANGLE * rank)


def _places(offsets: np.ndarray) -> Places:
    """An offset is a complex number: km east and km north of the centre."""
    latitude = CENTRE_LATITUDE + offsets.imag / KM_PER_DEGREE
    longitude = CENTRE_LONGITUDE + offsets.real / (KM_PER_DEGREE * np.cos(np.radians(CENTRE_LATITUDE)))
    return Places(latitude.round(5), longitude.round(5))
