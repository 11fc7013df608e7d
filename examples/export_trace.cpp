// Writes a Tetrapole trace. Copy `write_trace`; `main` calls it on the smallest of trees.
//
//     c++ -std=c++17 export_trace.cpp -o export_trace && ./export_trace > trace.json

#include <array>
#include <iostream>
#include <locale>
#include <utility>
#include <vector>

using Point = std::array<double, 3>;
using Pairs = std::vector<std::pair<int, int>>;  // target and source, as indices of cells

struct Cell {
  int parent;        // -1 for a root
  int start, count;  // its points, in tree order
  Point center;
  double source_radius, target_radius;
};

void write_trace(std::ostream& out, double theta, const std::vector<Point>& points,
                 const std::vector<Cell>& cells, const Pairs& far_pairs, const Pairs& near_pairs) {
  out.imbue(std::locale::classic());  // a decimal point, whatever the user's locale
  out.precision(17);                  // the default of 6 digits moves points out of their cells
  auto point = [&](const Point& p) { out << '[' << p[0] << ',' << p[1] << ',' << p[2] << ']'; };
  auto pair = [&](const auto& p) { out << '[' << p.first << ',' << p.second << ']'; };
  auto cell = [&](const Cell& c) {
    out << R"({"parent":)";
    if (c.parent < 0) out << "null"; else out << c.parent;
    out << R"(,"start":)" << c.start << R"(,"count":)" << c.count << R"(,"center":)";
    point(c.center);
    out << R"(,"source_radius":)" << c.source_radius;
    out << R"(,"target_radius":)" << c.target_radius << '}';
  };
  auto array = [&](const char* key, const auto& entries, auto write) {
    out << ",\n\"" << key << "\":[";
    const char* comma = "";
    for (const auto& entry : entries) {
      out << std::exchange(comma, ",");
      write(entry);
    }
    out << ']';
  };
  out << R"({"format":"tetrapole-trace","version":1,"theta":)" << theta;
  array("points", points, point);
  array("cells", cells, cell);
  array("far", far_pairs, pair);
  array("near", near_pairs, pair);
  out << "}\n";
}

int main() {
  std::vector<Point> points{{0, 0, 0}, {1, 0, 0}, {9, 0, 0}, {10, 0, 0}};
  std::vector<Cell> cells{
      {-1, 0, 4, {5, 0, 0}, 5, 5},
      {0, 0, 2, {0.5, 0, 0}, 0.5, 0.5},
      {0, 2, 2, {9.5, 0, 0}, 0.5, 0.5},
  };
  write_trace(std::cout, 0.5, points, cells, {{1, 2}, {2, 1}}, {{1, 1}, {2, 2}});
}
