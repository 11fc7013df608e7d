"""Writes a Tetrapole trace. Copy `write_trace`; the rest is a toy tree code that calls it.

    python3 export_trace.py trace.json [--faulty]
"""

import json
import math
import random
import sys
from types import SimpleNamespace


def write_trace(path, theta, points, cells, far, near):
    """`points` are in tree order. `far` and `near` hold (target, source) indices into `cells`."""
    trace = {
        "format": "tetrapole-trace",
        "version": 1,
        "theta": float(theta),
        "points": [[float(x) for x in point] for point in points],
        "cells": [
            {
                "parent": None if cell.parent is None else int(cell.parent),
                "start": int(cell.start),
                "count": int(cell.count),
                "center": [float(x) for x in cell.center],
                "source_radius": float(cell.radius),
                "target_radius": float(cell.radius),
            }
            for cell in cells
        ],
        "far": [[int(target), int(source)] for target, source in far],
        "near": [[int(target), int(source)] for target, source in near],
    }
    with open(path, "w", encoding="utf-8") as file:
        json.dump(trace, file, allow_nan=False, separators=(",", ":"))


def build(points, cells, parent, start, count):
    """A binary tree, halved along its longest side. Sorts `points` into tree order."""
    own = points[start : start + count]
    sides = [(min(values), max(values)) for values in zip(*own)]
    center = [round((low + high) / 2, 4) for low, high in sides]
    radius = math.ceil(1e4 * max(math.dist(point, center) for point in own)) / 1e4
    cell = SimpleNamespace(parent=parent, start=start, count=count, center=center, radius=radius)
    index, cell.children = len(cells), []
    cells.append(cell)
    if count > 12:
        axis = max(range(3), key=lambda axis: sides[axis][1] - sides[axis][0])
        points[start : start + count] = sorted(own, key=lambda point: point[axis])
        half = count // 2
        for first, size in (start, half), (start + half, count - half):
            cell.children.append(build(points, cells, index, first, size))
    return index


def traverse(cells, theta):
    far, near, stack = [], [], [(0, 0)]
    while stack:
        t, s = stack.pop()
        target, source = cells[t], cells[s]
        if target.radius + source.radius < theta * math.dist(target.center, source.center):
            far.append((t, s))
        elif not target.children and not source.children:
            near.append((t, s))
        elif target.children and (target.radius > source.radius or not source.children):
            stack += [(child, s) for child in target.children]
        else:
            stack += [(t, child) for child in source.children]
    return far, near


def on_ring(draw):
    around, across, depth = math.tau * draw(), math.tau * draw(), 0.3 * math.sqrt(draw())
    reach = 1 + depth * math.cos(across)
    point = reach * math.cos(around), reach * math.sin(around), depth * math.sin(across)
    return [round(x, 3) for x in point]


def main(path, *flags):
    draw, theta, cells = random.Random(1).random, 0.7, []
    points = [on_ring(draw) for _ in range(640)]
    build(points, cells, None, 0, len(points))
    far, near = traverse(cells, theta)
    if "--faulty" in flags:
        far.sort(key=lambda pair: -cells[pair[0]].count * cells[pair[1]].count)
        del far[0]  # never met
        far.append(far[len(far) // 3])  # met twice
        neighbours = next(pair for pair in near[len(near) // 2 :] if pair[0] != pair[1])
        near.remove(neighbours)
        far.append(neighbours)  # accepted too soon
        cells[-1].radius *= 0.75  # leaves points outside
    write_trace(path, theta, points, cells, far, near)


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    main(*sys.argv[1:])
