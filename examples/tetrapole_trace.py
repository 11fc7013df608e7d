"""Writes a Tetrapole trace, version 2. Copy this one file. It takes lists, or arrays such as NumPy's.

    trace = Trace(tree(points, parent, center, start=start, count=count, radius=radius))
    trace.add_list("far", "m2l", far_pairs, accept="rt + rs < 0.7 * d")
    trace.add_list("near", "p2p", near_pairs)
    trace.write("trace.json")
"""

import gzip
import json


def _plain(value):
    """What JSON makes of an array, or of one of its numbers."""
    return value.tolist() if hasattr(value, "tolist") else list(value)


def tree(points, parent, center, *, start=None, count=None, members=None, radius=None,
         low=None, high=None, ids=None):
    """`points` has two or three coordinates in each row. All the others have an entry per cell.

    parent        the index of its parent; None or -1 for a root
    center        the centre of its expansions
    start, count  its range of `points`, if those are in tree order
    members       or else the indices of its points. Negative ones are padding, and are left out
    radius        its reach from the centre, as your rule sees it
    low, high     the corners of its box
    ids           what your code calls it
    """
    if (members is None) == (start is None or count is None):
        raise ValueError("give either start and count, or members")
    if (low is None) != (high is None):
        raise ValueError("give both low and high, or neither")
    given = dict(center=center, start=start, count=count, members=members, radius=radius,
                 low=low, high=high, ids=ids)
    for name, column in given.items():
        if column is not None and len(column) != len(parent):
            raise ValueError(f"{name} has {len(column)} entries, but parent has {len(parent)}")

    cells = []
    for at, above in enumerate(parent):
        cell = {"parent": None if above is None or above < 0 else int(above), "center": center[at]}
        if members is None:
            cell.update(start=int(start[at]), count=int(count[at]))
        else:
            cell["points"] = [int(point) for point in _plain(members[at]) if point >= 0]
        if radius is not None:
            cell["radius"] = float(radius[at])
        if low is not None:
            cell["bounds"] = {"min": low[at], "max": high[at]}
        if ids is not None:
            cell["id"] = str(ids[at])
        cells.append(cell)
    return {"points": points, "cells": cells}


class Trace:
    def __init__(self, targets, sources=None):
        """Each is a `tree(...)`. Without `sources`, the targets' tree serves as both."""
        self.data = {"format": "tetrapole-trace", "version": 2, "targets": dict(targets), "lists": []}
        if sources is not None:
            self.data["sources"] = sources

    def add_list(self, name, kind, pairs=(), accept=None, mutual=False):
        """`kind` is p2p, m2l, m2p or p2l. `pairs` has a row of target and source cell for each."""
        own = {"name": name, "kind": kind, "pairs": [[int(t), int(s)] for t, s in _plain(pairs)]}
        if accept is not None:
            own["accept"] = accept
        if mutual:
            own["mutual"] = True
        self.data["lists"].append(own)

    def step(self, target, source, decision):
        """Records a decision: split, split-target, split-source, or the name of a list, which gets the pair."""
        pair = [int(target), int(source)]
        own = next((own for own in self.data["lists"] if own["name"] == decision), None)
        if own is not None:
            own["pairs"].append(pair)
        elif decision not in ("split", "split-target", "split-source"):
            raise ValueError(f"there is no list {decision!r}: add it first")
        self.data.setdefault("steps", []).append(pair + [decision])

    def set_values(self, values, exact):
        """A number for each target. An exact one that is unknown may be None or NaN."""
        known = [None if x is None or x != x else x for x in _plain(exact)]
        self.data["targets"].update(values=values, exact=known)

    def write(self, path):
        """A name that ends in .gz is compressed."""
        text = json.dumps(self.data, default=_plain, allow_nan=False, separators=(",", ":"))
        with (gzip.open if str(path).endswith(".gz") else open)(path, "wt", encoding="utf-8") as file:
            file.write(text)
