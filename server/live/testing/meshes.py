"""Unit cubes in a row along x, of 4 x 4 x 4 zones each. Every cube has a layer of ghosts on both sides, full of nonsense.

The zonal `f` is (cycle + 1) x at the zone's centre, and the nodal `v` is the position.
"""

import array

import numpy as np

N = 4


def cube(number, kind="uniform", cycle=0):
    axes = [number + np.arange(-1, N + 2) / N, np.arange(N + 1) / N, np.arange(N + 1) / N]
    z, y, x = np.meshgrid(*axes[::-1], indexing="ij")
    # Interleaved, so that each coordinate is strided.
    points = np.stack([x, y, z], -1).reshape(-1, 3)
    explicit = {"type": "explicit", "values": dict(zip("xyz", points.T))}
    topology = {"type": kind, "coordset": "c"}
    if kind == "uniform":
        coordset = {
            "type": kind,
            "dims": dict(zip("ijk", map(len, axes))),
            "origin/x": axes[0][0],
            "spacing": {"dx": 1 / N, "dy": np.float32(1 / N), "dz": [1 / N]},
        }
    elif kind == "rectilinear":
        coordset = {"type": kind, "values": {"x": axes[0], "y": list(axes[1]), "z": array.array("f", axes[2])}}
    elif kind == "structured":
        coordset, topology["elements/dims"] = explicit, {"i": np.int64(N + 2), "j": N, "k": N}
    else:
        ids = np.arange(x.size).reshape(x.shape)
        corners = [(0, 0, 0), (0, 0, 1), (0, 1, 1), (0, 1, 0), (1, 0, 0), (1, 0, 1), (1, 1, 1), (1, 1, 0)]
        hexes = np.stack([ids[k : k + N, j : j + N, i : i + N + 2] for k, j, i in corners], -1)
        coordset, topology["elements"] = explicit, {"shape": "hex", "connectivity": hexes}
    ghosts = np.ones((N, N, N + 2), bool)
    ghosts[:, :, 1:-1] = False
    padded = np.full((N + 2, N + 2, N + 4), -7, ">f8")
    padded[1:-1, 1:-1, 1:-1] = np.where(ghosts, 1e9, (cycle + 1) * (x[1:, 1:, 1:] - 0.5 / N))
    return {
        "state": {"cycle": cycle, "time": cycle / 4, "domain_id": number},
        "coordsets": {"c": coordset},
        "topologies": {"mesh": topology},
        "fields": {
            "f": zonal(padded[1:-1, 1:-1, 1:-1]),
            "v": {"association": "vertex", "topology": "mesh", "values": dict(zip("uvw", map(memoryview, points.T)))},
            "ascent_ghosts": zonal(ghosts),
        },
    }


def zonal(values):
    return {"association": "element", "topology": "mesh", "values": values}


def large(**fields):
    """One domain of 128^3 zones."""
    return {
        "coordsets/c": {"type": "uniform", "dims": {"i": 129, "j": 129, "k": 129}},
        "topologies/mesh": {"type": "uniform", "coordset": "c"},
        "fields": {name: zonal(values) for name, values in fields.items()},
    }


class Node:
    """Stands in for conduit.Node: the calls that read one, as Conduit's Python interface answers them."""

    def __init__(self, content=None):
        self._names, self._children, self._value = [], [], None
        if isinstance(content, dict):
            self._names, self._children = list(content), [Node(child) for child in content.values()]
        elif isinstance(content, list) and isinstance(content[0], dict):
            self._children = [Node(child) for child in content]
        elif isinstance(content, str):
            self._value = content
        elif content is not None:
            values = np.asarray(content).reshape(-1)
            self._value = values[0] if len(values) == 1 else values

    def number_of_children(self):
        return len(self._children)

    def child_names(self):
        return self._names

    def child(self, index):
        return self._children[index]

    def value(self):
        return self if self._value is None else self._value
