"""A toy dual traversal that writes its trace, with every step: python3 export_trace.py FILE [THETA]"""

import math
import random
import sys
from types import SimpleNamespace

from tetrapole_trace import Trace, tree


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


def traverse(cells, theta, trace):
    stack = [(0, 0)]
    while stack:
        t, s = stack.pop()
        target, source = cells[t], cells[s]
        if target.radius + source.radius < theta * math.dist(target.center, source.center):
            trace.step(t, s, "far")
        elif not target.children and not source.children:
            trace.step(t, s, "near")
        elif target.children and (target.radius > source.radius or not source.children):
            trace.step(t, s, "split-target")
            stack += [(child, s) for child in target.children]
        else:
            trace.step(t, s, "split-source")
            stack += [(t, child) for child in source.children]


def on_ring(draw):
    around, across, depth = math.tau * draw(), math.tau * draw(), 0.3 * math.sqrt(draw())
    reach = 1 + depth * math.cos(across)
    point = reach * math.cos(around), reach * math.sin(around), depth * math.sin(across)
    return [round(x, 3) for x in point]


def main(path, theta="0.7"):
    draw, cells = random.Random(1).random, []
    points = [on_ring(draw) for _ in range(640)]
    build(points, cells, None, 0, len(points))
    keys = "parent", "center", "start", "count", "radius"
    trace = Trace(tree(points, **{key: [getattr(cell, key) for cell in cells] for key in keys}))
    trace.add_list("far", "m2l", accept=f"rt + rs < {theta} * d")
    trace.add_list("near", "p2p")
    traverse(cells, float(theta), trace)
    trace.write(path)


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    main(*sys.argv[1:])
