// The terms of the initial state.

#include "io/input/sections.hpp"

namespace psicycle::io {
namespace {

using physics::InitialTerm;

/// The value for axis l, from a list over the axes or from one number for all.
const Node& for_axis(const Node& node, std::size_t l, std::size_t dimension) {
  if (node.kind != Node::Kind::list) return node;
  return list_of(node, dimension, "one for each axis, or else one number for all")[l];
}

physics::WaveShape read_gaussian(const Node& node, Scope& scope, std::size_t d) {
  const Section section(node, {"center", "sigma", "momentum"});
  std::vector<physics::Gaussian> factors(d);
  for (std::size_t l = 0; l < d; ++l) {
    factors[l].sigma =
        scope.positive(for_axis(section.require("sigma", "1"), l, d), Quantity::length);
    if (const Node* center = section.find("center")) {
      factors[l].center = scope.real(for_axis(*center, l, d), Quantity::length);
    }
    if (const Node* momentum = section.find("momentum")) {
      factors[l].momentum = scope.real(for_axis(*momentum, l, d), Quantity::momentum);
    }
  }
  return physics::gaussian_shape(std::move(factors));
}

std::vector<InitialTerm> read_shape(const Section& term, Scope& scope, Paths& paths,
                                    const physics::Model& model) {
  const Node* gaussian = term.find("gaussian");
  const Node* formula = term.find("formula");
  const Node* file = term.find("file");
  if (std::ranges::count(std::array{gaussian, formula, file}, nullptr) != 2) {
    term.node().fail(
        "needs exactly one of gaussian, formula and file; for a sum, write a list of terms");
  }
  const Node* state = term.find("state");
  if (file != nullptr) return read_initial_file(*file, state, scope, paths, model);
  return {{gaussian != nullptr
               ? read_gaussian(*gaussian, scope, model.axes.size())
               : physics::real_shape(scope.function(*formula, Quantity::any, of_position)),
           state == nullptr ? 0 : read_state(*state, model)}};
}

}  // namespace

physics::InitialState read_initial(const Node& initial, Scope& scope, Paths& paths,
                                   const physics::Model& model) {
  physics::InitialState result{{}, initial.where + ": the initial state"};
  const auto items =
      initial.kind == Node::Kind::list ? std::span(initial.items) : std::span(&initial, 1);
  if (items.empty()) initial.fail("has no terms; give one, such as 'gaussian: {sigma: 1}'");
  for (const Node& item : items) {
    const Section section(item, {"gaussian", "formula", "file", "state", "weight", "phase"});
    for (InitialTerm& term : read_shape(section, scope, paths, model)) {
      if (const Node* weight = section.find("weight")) {
        term.weight = scope.function(*weight, Quantity::any, of_position);
      }
      if (const Node* phase = section.find("phase")) {
        term.phase = scope.function(*phase, Quantity::pure, of_position);
      }
      result.terms.push_back(std::move(term));
    }
  }
  return result;
}

}  // namespace psicycle::io
