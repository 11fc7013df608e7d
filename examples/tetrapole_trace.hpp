// Writes a Tetrapole trace, version 2. Copy this one file. It needs C++17, and export_trace.cpp uses it.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdio>
#include <locale>
#include <optional>
#include <ostream>
#include <sstream>
#include <stdexcept>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

namespace tetrapole {

using Point = std::array<double, 3>;  // A plane code leaves the third at 0.

struct Cell {
  long long parent = -1;            // -1 for a root
  std::size_t start = 0, count = 0;  // its range of points, if those are in tree order
  std::vector<std::size_t> points;  // or else their indices
  Point center{};
  std::optional<double> radius;
  std::optional<std::pair<Point, Point>> bounds;  // the lowest and the highest corner
  std::string id;                                 // what your code calls it
};

struct Tree {
  std::vector<Point> points;
  std::vector<Cell> cells;
};

struct List {
  std::string name, kind;           // the kind is p2p, m2l, m2p or p2l
  std::vector<std::string> accept;  // such as "rt + rs < 0.7 * d"
  std::vector<std::pair<std::size_t, std::size_t>> pairs;  // target and source cell
  bool mutual = false;
};

class Trace {
 public:
  Tree targets;
  std::optional<Tree> sources;        // without it, the targets' tree serves as both
  std::vector<List> lists;
  std::vector<double> values, exact;  // for each target, or empty; an unknown exact one is NaN

  // The result is valid until the next list is added.
  List& add_list(std::string name, std::string kind, std::vector<std::string> accept = {}) {
    return lists.emplace_back(List{std::move(name), std::move(kind), std::move(accept), {}, false});
  }

  // Records a decision: split, split-target, split-source, or the name of a list, which gets the pair.
  void step(std::size_t target, std::size_t source, const std::string& decision) {
    bool is_known = decision == "split" || decision == "split-target" || decision == "split-source";
    for (List& list : lists) {
      if (list.name != decision) continue;
      list.pairs.emplace_back(target, source);
      is_known = true;
    }
    if (!is_known) throw std::invalid_argument("there is no list " + decision + ": add it first");
    steps_.emplace_back(target, source, decision);
  }

  void write(std::ostream& file) const {
    std::ostringstream out;
    out.imbue(std::locale::classic());  // a decimal point, whatever the user's locale
    out.precision(17);                  // the default of 6 digits moves points out of their cells
    out << R"({"format":"tetrapole-trace","version":2,"targets":{)";
    put(out, targets);
    put(out << R"(,"values":)", values);
    put(out << R"(,"exact":)", exact);
    if (sources) put(out << R"(},"sources":{)", *sources);
    put(out << R"(},"lists":)", lists);
    put(out << R"(,"steps":)", steps_);
    if (!(file << out.str() << "}\n" << std::flush)) throw std::runtime_error("cannot write the trace");
  }

 private:
  using Step = std::tuple<std::size_t, std::size_t, std::string>;
  std::vector<Step> steps_;

  static void put(std::ostream& out, std::size_t index) { out << index; }

  static void put(std::ostream& out, double number) { std::isfinite(number) ? out << number : out << "null"; }

  static void put(std::ostream& out, const std::string& text) {
    out << '"';
    for (unsigned char letter : text) {
      char code[8];
      std::snprintf(code, sizeof code, "\\u%04x", letter);
      letter < 0x20 || letter == '"' || letter == '\\' ? out << code : out << letter;
    }
    out << '"';
  }

  static void put(std::ostream& out, const Point& point) { put(out, std::vector<double>(point.begin(), point.end())); }

  static void put(std::ostream& out, const std::pair<std::size_t, std::size_t>& pair) {
    out << '[' << pair.first << ',' << pair.second << ']';
  }

  static void put(std::ostream& out, const Step& step) {
    put(out << '[' << std::get<0>(step) << ',' << std::get<1>(step) << ',', std::get<2>(step));
    out << ']';
  }

  static void put(std::ostream& out, const Cell& cell) {
    out << "\n" R"({"parent":)" << (cell.parent < 0 ? "null" : std::to_string(cell.parent));
    if (cell.points.empty()) out << R"(,"start":)" << cell.start << R"(,"count":)" << cell.count;
    else put(out << R"(,"points":)", cell.points);
    put(out << R"(,"center":)", cell.center);
    if (cell.radius) put(out << R"(,"radius":)", *cell.radius);
    if (!cell.id.empty()) put(out << R"(,"id":)", cell.id);
    if (cell.bounds) {
      put(out << R"(,"bounds":{"min":)", cell.bounds->first);
      put(out << R"(,"max":)", cell.bounds->second);
      out << '}';
    }
    out << '}';
  }

  static void put(std::ostream& out, const Tree& tree) {
    put(out << R"("points":)", tree.points);
    put(out << R"(,"cells":)", tree.cells);
  }

  static void put(std::ostream& out, const List& list) {
    put(out << "\n" R"({"name":)", list.name);
    put(out << R"(,"kind":)", list.kind);
    put(out << R"(,"accept":)", list.accept);
    put(out << R"(,"mutual":)" << (list.mutual ? "true" : "false") << R"(,"pairs":)", list.pairs);
    out << '}';
  }

  template <class Item>
  static void put(std::ostream& out, const std::vector<Item>& items) {
    out << '[';
    for (const Item& item : items) put(out << (&item == items.data() ? "" : ","), item);
    out << ']';
  }
};

}  // namespace tetrapole
