// A toy Barnes-Hut code in the plane that writes its trace, with its potentials beside exact ones.
//
//     c++ -std=c++17 export_trace.cpp -o export_trace && ./export_trace > trace.json

#include <iostream>
#include <numeric>

#include "tetrapole_trace.hpp"

using tetrapole::Point;

tetrapole::Trace trace;
std::vector<std::vector<std::size_t>> children;

double distance(const Point& a, const Point& b) { return std::hypot(a[0] - b[0], a[1] - b[1]); }
double potential(const Point& at, const Point& source) { return at == source ? 0 : 1 / distance(at, source); }

// A quadtree whose centres are centres of mass. A cell's id is its path from the root.
std::size_t build(long long parent, const std::vector<std::size_t>& own, Point low, double side, std::string id) {
  tetrapole::Tree& tree = *trace.sources;
  tetrapole::Cell cell;
  cell.parent = parent, cell.points = own, cell.id = id;
  cell.bounds = {low, {low[0] + side, low[1] + side, 0}};
  std::vector<std::size_t> quarters[4];
  for (std::size_t index : own) {
    const Point& point = tree.points[index];
    for (int axis : {0, 1}) cell.center[axis] += point[axis] / own.size();
    quarters[(point[0] >= low[0] + side / 2) + 2 * (point[1] >= low[1] + side / 2)].push_back(index);
  }
  std::size_t index = tree.cells.size();
  tree.cells.push_back(cell);
  children.emplace_back();
  for (int quarter = 0; quarter < 4 && own.size() > 4; quarter++) {
    if (quarters[quarter].empty()) continue;
    Point corner = {low[0] + quarter % 2 * side / 2, low[1] + quarter / 2 * side / 2, 0};
    std::size_t child = build(index, quarters[quarter], corner, side / 2, id + std::to_string(quarter));
    children[index].push_back(child);
  }
  return index;
}

double walk(std::size_t target, std::size_t source) {
  const tetrapole::Cell& cell = trace.sources->cells[source];
  const Point& at = trace.targets.points[target];
  double sum = 0, side = cell.bounds->second[0] - cell.bounds->first[0];
  if (side < 0.5 * distance(at, cell.center)) {
    trace.step(target, source, "monopole");
    return cell.points.size() * potential(at, cell.center);
  }
  trace.step(target, source, children[source].empty() ? "direct" : "split-source");
  for (std::size_t child : children[source]) sum += walk(target, child);
  if (children[source].empty())
    for (std::size_t index : cell.points) sum += potential(at, trace.sources->points[index]);
  return sum;
}

int main() {
  std::vector<std::size_t> all(300);
  std::iota(all.begin(), all.end(), 0);
  for (std::size_t index : all) {
    double radius = std::sqrt((index + 0.5) / all.size()), angle = 2.399963 * index;
    tetrapole::Cell alone;  // Each target is a cell of its own.
    alone.start = index, alone.count = 1, alone.center = {radius * std::cos(angle), radius * std::sin(angle), 0};
    trace.targets.points.push_back(alone.center);
    trace.targets.cells.push_back(alone);
  }
  trace.sources = {trace.targets.points, {}};
  build(-1, all, {-1, -1, 0}, 2, "q");
  trace.add_list("monopole", "m2p", {"ws < 0.5 * d"});
  trace.add_list("direct", "p2p");
  for (std::size_t target : all) {
    trace.values.push_back(walk(target, 0));
    trace.exact.push_back(0);
    for (const Point& source : trace.targets.points) trace.exact.back() += potential(trace.targets.points[target], source);
  }
  trace.write(std::cout);
}
