// The user's own functions: tables and plugins.

#include <dlfcn.h>
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/input/sections.hpp"
#include "io/input_error.hpp"
#include "io/tables/samples.hpp"
#include "io/tables/spline.hpp"
#include "io/text/file.hpp"
#include "io/text/words.hpp"

namespace psicycle::io {
namespace {

constexpr int largest_table = 256;  // MiB of text

/// A spline that knows where its data ends.
class Table {
 public:
  Table(std::string name, Samples samples, bool holds)
      : name_(std::move(name)), holds_(holds), spline_(samples.axes, std::move(samples.values)) {
    for (const auto& points : samples.axes) ranges_.emplace_back(points.front(), points.back());
  }

  double operator()(std::span<const double> x) const {
    std::array<double, fftu::max_dimension> inside{};
    for (std::size_t l = 0; l < x.size(); ++l) {
      const auto [min, max] = ranges_[l];
      inside[l] = std::clamp(x[l], min, max);
      // Converting units may push the grid's end past the data's by a rounding error.
      if (!holds_ && std::abs(inside[l] - x[l]) > 1e-9 * (max - min)) {
        throw std::domain_error(fmt::format(
            "argument {} of the table {} is {:g}, outside its data, {:g} to {:g} in atomic units; "
            "extend the data, stay within it, or give the table 'outside: hold'",
            l + 1, quote(name_), x[l], min, max));
      }
    }
    return spline_(inside);
  }

 private:
  std::string name_;
  bool holds_;
  Spline spline_;
  std::vector<std::pair<double, double>> ranges_;
};

Samples read_samples(const Section& table, Scope& constants, Paths& paths) {
  const std::filesystem::path file = paths.source(table.require("file", "curve.dat"));
  const Node* columns = table.find("columns");
  if (table.find("dataset") == nullptr && table.find("axes") == nullptr) {
    std::array<fftu::Index, 2> column{1, 2};
    for (std::size_t i = 0; columns != nullptr && i < 2; ++i) {
      column[i] =
          constants.count(list_of(*columns, 2, "those of the argument and of the value")[i]);
    }
    if (file.extension() == ".h5") table.require("dataset", "/energy");
    return parse_columns(read_text(file, largest_table), file.string(), column[0], column[1]);
  }
  if (columns != nullptr)
    columns->fail("is for text files; for HDF5 give 'dataset' and 'axes' alone");
  const Node& axes = table.require("axes", "[/r, /theta]");
  if (axes.list().empty() || axes.list().size() > fftu::max_dimension) {
    axes.fail(fmt::format("has {} entries; name 1 to 12 datasets", axes.list().size()));
  }
  std::vector<std::string> names;
  for (const Node& axis : axes.list()) names.push_back(axis.scalar());
  return read_surface(file, table.require("dataset", "/energy").scalar(), names);
}

void convert_units(const Node& node, Scope& constants, Samples& samples) {
  const std::size_t d = samples.axes.size();
  const std::vector<Node>& units =
      list_of(node, d + 1, "one for each argument, and one for the value");
  for (std::size_t l = 0; l <= d; ++l) {
    const Unit* unit = find_unit(units[l].scalar());
    const double factor =
        unit != nullptr ? unit->value : constants.positive(units[l], Quantity::any);
    for (double& value : l < d ? samples.axes[l] : samples.values) value *= factor;
  }
}

Callable read_table(const Node& node, Scope& constants, Paths& paths) {
  const Section table(node, {"file", "columns", "dataset", "axes", "units", "outside"});
  Samples samples = read_samples(table, constants, paths);
  if (const Node* units = table.find("units")) convert_units(*units, constants, samples);
  const Node* outside = table.find("outside");
  const bool holds = outside != nullptr && outside->keyword({"error", "hold"}) == 1;
  const auto arguments = static_cast<int>(samples.axes.size());
  try {
    return {arguments, Table(node.key, std::move(samples), holds)};
  } catch (const std::domain_error& cause) {
    node.fail(
        fmt::format("cannot be interpolated, as {}; check its numbers and units, and thin out "
                    "points that crowd",
                    cause.what()));
  }
}

Callable read_plugin(const Node& node, Scope& constants, Paths& paths, bool allowed) {
  const Section plugin(node, {"library", "symbol", "arguments"});
  const Node& library = plugin.require("library", "./surface.so");
  const Node& symbol = plugin.require("symbol", "surface");
  const Node& count = plugin.require("arguments", "2");
  const fftu::Index arguments = constants.count(count);
  if (arguments > 1000) count.fail(fmt::format("is {}; give at most 1000", arguments));
  if (!allowed) node.fail("would run code from a library; if you trust it, pass --allow-plugins");

  // An absolute path keeps the loader from searching elsewhere.
  void* opened =
      dlopen(std::filesystem::absolute(paths.source(library)).c_str(), RTLD_NOW | RTLD_LOCAL);
  if (opened == nullptr) {
    library.fail(fmt::format("cannot be loaded ({}); build it with -shared -fPIC", dlerror()));
  }
  const std::shared_ptr<void> handle(opened, dlclose);
  const auto f =
      reinterpret_cast<double (*)(const double*)>(dlsym(opened, symbol.scalar().c_str()));
  if (f == nullptr) {
    symbol.fail(
        fmt::format("{} is not in the library; declare it extern \"C\", or bind(c) in Fortran",
                    quote(symbol.text)));
  }
  return {static_cast<int>(arguments),
          [handle, f](std::span<const double> x) { return f(x.data()); }};
}

}  // namespace

Callables read_functions(const Section& input, Paths& paths, bool allow_plugins) {
  // Definitions may call these functions, so the numbers here cannot use definitions.
  Scope constants({}, Node(), {});
  Callables functions;
  const auto add = [&](const Node& node, const auto& read) {
    if (!is_name(node.key) || builtins().contains(node.key) || functions.contains(node.key)) {
      throw InputError(node.key_where, fmt::format("{} cannot name a function; use letters, digits "
                                                   "and underscores, and no other function's name",
                                                   quote(node.key)));
    }
    functions[node.key] = std::make_shared<Callable>(read());
  };
  for (const Node& node : input.optional("tables").map()) {
    add(node, [&] { return read_table(node, constants, paths); });
  }
  for (const Node& node : input.optional("plugins").map()) {
    add(node, [&] { return read_plugin(node, constants, paths, allow_plugins); });
  }
  return functions;
}

}  // namespace psicycle::io
