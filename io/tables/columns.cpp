// Curves in text files, with cells parted by spaces, tabs, commas or semicolons.

#include <fmt/format.h>

#include <algorithm>
#include <optional>

#include "io/input_error.hpp"
#include "io/tables/samples.hpp"
#include "io/text/words.hpp"

namespace psicycle::io {
namespace {

using Cells = std::vector<std::string>;

/// A space stands for any run of blanks. Quotes keep a cell together.
Cells cells_of(std::string_view line, char separator) {
  Cells cells(1);
  bool in_quotes = false;
  for (const char typed : line) {
    const char c = typed == '\t' ? ' ' : typed;
    if (c == '"') {
      in_quotes = !in_quotes;
    } else if (c != separator || in_quotes) {
      cells.back() += c;
    } else if (separator != ' ' || !cells.back().empty()) {
      cells.emplace_back();
    }
  }
  while (!cells.empty() && trimmed(cells.back()).empty()) cells.pop_back();
  return cells;
}

std::optional<double> value_of(const std::string& cell) {
  return to_number(trimmed(replaced(cell, {{",", "."}, {"\u2212", "-"}})));
}

/// In "0,5 1,25" the commas are decimal; in "0,5" and "0, 5" they part cells.
char separator_of(std::string_view line) {
  if (line.find(';') != std::string_view::npos) return ';';
  if (line.find(',') == std::string_view::npos) return ' ';
  const Cells words = cells_of(line, ' ');
  const auto stands_alone = [](const std::string& word) {
    return word.find(',') == std::string::npos ||
           (value_of(word) && !word.starts_with(',') && !word.ends_with(','));
  };
  return words.size() > 1 && std::ranges::all_of(words, stands_alone) ? ' ' : ',';
}

std::string_view without_comment(std::string_view line) {
  line = trimmed(line.substr(0, line.find_first_of("#!")));
  const bool is_blank = line.find_first_not_of(",; \t\"") == std::string_view::npos;
  return is_blank || line.starts_with('%') ? std::string_view() : line;
}

struct Row {
  double x;
  double y;
  std::size_t line;
};

class ColumnReader {
 public:
  ColumnReader(std::string file, std::size_t x_column, std::size_t y_column)
      : file_(std::move(file)), x_column_(x_column), y_column_(y_column) {}

  void read(std::string_view text, std::size_t line) {
    if (rows_.empty()) separator_ = separator_of(text);
    const Cells cells = cells_of(text, separator_);
    if (rows_.empty() && is_heading(cells)) return;
    if (rows_.empty()) width_ = cells.size();
    rows_.push_back({value(cells, x_column_, line), value(cells, y_column_, line), line});
    // Between blanks, a missing cell would shift its neighbours into the wrong column.
    if (cells.size() != width_ && (separator_ == ' ' || cells.size() > width_)) {
      fail(line, fmt::format("this row has {} cells, but line {} has {}; give all rows the same",
                             cells.size(), rows_.front().line, width_));
    }
  }

  Samples finish() {
    if (rows_.size() < 2) {
      throw InputError(file_,
                       fmt::format("there are no two rows with numbers in columns {} and {}; "
                                   "check the file and 'columns'",
                                   x_column_, y_column_));
    }
    std::ranges::stable_sort(rows_, {}, &Row::x);
    if (const auto twin = std::ranges::adjacent_find(rows_, {}, &Row::x); twin != rows_.end()) {
      fail(twin[1].line,
           fmt::format("the point {} is repeated from line {}; keep one", twin->x, twin->line));
    }
    Samples samples{{{}}, {}};
    for (const Row& row : rows_) {
      samples.axes[0].push_back(row.x);
      samples.values.push_back(row.y);
    }
    return samples;
  }

 private:
  [[noreturn]] void fail(std::size_t line, const std::string& message) const {
    throw InputError(fmt::format("{}:{}", file_, line), message);
  }

  /// A first row with a slip in one cell must not pass for a title, which begins with a word.
  bool is_heading(const Cells& cells) const {
    const auto has_number = [&](std::size_t column) {
      return column <= cells.size() && value_of(cells[column - 1]);
    };
    if (has_number(x_column_) && has_number(y_column_)) return false;
    const std::string_view first = cells.empty() ? "" : trimmed(cells[0]);
    const bool begins_with_word = !first.empty() && first.find_first_of("+-.0123456789") != 0;
    return (begins_with_word && x_column_ == 1) ||
           (!has_number(x_column_) && !has_number(y_column_) && !has_number(1));
  }

  double value(const Cells& cells, std::size_t column, std::size_t line) const {
    if (column > cells.size() || trimmed(cells[column - 1]).empty()) {
      fail(line,
           fmt::format("column {} is missing; fill it in, or begin the line with '#'", column));
    }
    const std::optional<double> number = value_of(cells[column - 1]);
    if (!number) {
      fail(line, fmt::format(
                     "{} in column {} is not a finite number; mend it, or begin the line with '#'",
                     quote(cells[column - 1]), column));
    }
    return *number;
  }

  std::string file_;
  std::size_t x_column_;
  std::size_t y_column_;
  char separator_ = ' ';
  std::size_t width_ = 0;
  std::vector<Row> rows_;
};

}  // namespace

Samples parse_columns(const std::string& text, const std::string& file, std::size_t x_column,
                      std::size_t y_column) {
  ColumnReader reader(file, x_column, y_column);
  std::size_t number = 0;
  for (const std::string& line : split(text, '\n')) {
    ++number;
    const std::string_view content = without_comment(line);
    if (!content.empty()) reader.read(content, number);
  }
  return reader.finish();
}

}  // namespace psicycle::io
