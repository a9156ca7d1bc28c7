// The input as a tree, in which every value knows where it was written.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace psicycle::io {

// NOLINTNEXTLINE(misc-no-recursion): copying a tree copies its branches.
struct Node {
  enum class Kind { empty, scalar, list, map };

  Kind kind = Kind::empty;
  std::string text;         ///< of a scalar
  std::vector<Node> items;  ///< of a list, or the values of a map
  bool is_inline = false;   ///< a list or map in brackets
  std::string where;        ///< "FILE:LINE:COLUMN", or the option that set it
  std::string key;          ///< in its map
  std::string key_where;
  std::string path;  ///< such as "grid.0.points"

  /// Throws the InputError "where: path predicate".
  [[noreturn]] void fail(const std::string& predicate) const;

  /// These fail if the node is of another kind. An empty node is an empty list or map.
  const std::string& scalar() const;
  const std::vector<Node>& list() const;
  const std::vector<Node>& map() const;

  /// The index of this keyword, in any letter case.
  std::size_t keyword(const std::vector<std::string>& choices) const;
  bool boolean() const;

  /// Text that is fit to be a name in formulas and in the output.
  const std::string& name() const;
};

/// Whether the keys of a map are the user's own names, whose letter case counts.
bool holds_names(const Node& map);

/// A map whose keys, in any letter case, must be among those given.
class Section {
 public:
  /// `node` must outlive the section.
  Section(const Node& node, const std::vector<std::string>& keys);

  const Node& node() const { return *node_; }

  /// Null if the key is absent.
  const Node* find(std::string_view key) const;

  /// `example` shows the user a value that would do.
  const Node& require(std::string_view key, std::string_view example) const;

  /// An empty node if the key is absent.
  const Node& optional(std::string_view key) const;

 private:
  const Node* node_;
};

}  // namespace psicycle::io
