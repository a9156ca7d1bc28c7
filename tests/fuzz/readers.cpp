#include "tests/fuzz/readers.hpp"

#include <algorithm>
#include <cmath>

#include "io/formula/scope.hpp"
#include "io/formula/separate.hpp"
#include "io/input/identity.hpp"
#include "io/input_error.hpp"
#include "io/tables/samples.hpp"
#include "io/tables/spline.hpp"
#include "io/text/file.hpp"
#include "io/yaml/document.hpp"

namespace psicycle::io {
namespace {

void require(bool holds, const std::string& property) {
  if (!holds) throw std::logic_error(property);
}

template <class Read>
bool is_taken(Read read) {
  try {
    read();
    return true;
  } catch (const InputError& error) {
    const std::string text = error.what();
    require(text.starts_with("in") && text.find(';') != std::string::npos,
            "an error names its place and a remedy, unlike: " + text);
    return false;
  }
}

/// Random bytes are not to open files.
// NOLINTNEXTLINE(misc-no-recursion): the depth of the tree is limited.
bool leaves_folder(const Node& node) {
  return node.text.starts_with('/') || std::ranges::any_of(node.items, leaves_folder);
}

}  // namespace

bool try_input(const std::string& bytes) {
  return is_taken([&] {
    const std::string text = decode_text(bytes, "in");
    const Node root = parse_document(text, "in");
    if (leaves_folder(root)) return;
    const Problem problem = read_problem(text, "in/which/nothing/is");
    const physics::Schedule schedule(problem.timing);
    require(schedule.records() > 0 && schedule.steps() >= 0, "a schedule can be counted");
    require(!first_difference({text, {}}, {to_yaml(root), {}}), "the stored input is the same run");
  });
}

bool try_formula(const std::string& bytes) {
  return is_taken([&] {
    Node root = parse_document("{define: {r2: x^2 + y^2, pulse: sin(t), two: 2}, f: 0}", "in");
    Node& node = root.items[1];
    node.text = decode_text(bytes, "in");
    Scope scope({"x", "y"}, root.items[0], {});
    const Expression whole = scope.parse(node, Quantity::energy, of_position_and_time);
    const auto at_point = [&](const Expression& e) {
      return compile_at(node, e).try_evaluate(std::array{1.25, -0.5}, 0.75);
    };
    const double value = at_point(whole);
    require(std::isnan(value) || value == at_point(whole), "a formula has one value");
    for (const auto& [strength, shape] : separate_time(whole)) {
      require(!uses(strength).space(), "a strength depends on time alone");
      at_point(strength);
      at_point(shape);
    }
  });
}

bool try_table(const std::string& bytes) {
  return is_taken([&] {
    const Samples samples = parse_columns(decode_text(bytes, "in"), "in", 1, 2);
    const std::vector<double>& x = samples.axes.at(0);
    require(x.size() == samples.values.size() && x.size() > 1, "a curve has two points");
    require(std::ranges::adjacent_find(x, std::greater_equal<>()) == x.end(), "points ascend");
    require(std::ranges::all_of(samples.values, [](double y) { return std::isfinite(y); }),
            "values are finite");
    try {
      const Spline spline(samples.axes, samples.values);
      for (const double knot : {x.front(), x[x.size() / 2], x.back()})
        require(!std::isnan(spline(std::array{knot})), "a spline has values at its points");
    } catch (const std::domain_error&) {
      return;  // The input's reader reports points that are too close.
    }
  });
}

}  // namespace psicycle::io
