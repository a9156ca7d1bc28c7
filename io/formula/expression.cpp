#include "io/formula/expression.hpp"

#include <fmt/format.h>

namespace psicycle::io {

Token number(double value) { return {Token::Kind::number, fmt::format("{}", value), value}; }

Token symbol(std::string text) { return {Token::Kind::symbol, std::move(text)}; }

Uses uses(std::span<const Token> expression) {
  Uses all;
  for (const Token& token : expression) {
    all.positions |= token.uses.positions;
    all.momenta |= token.uses.momenta;
    all.time = all.time || token.uses.time;
  }
  return all;
}

Expression join(const Expression& a, const std::string& op, const Expression& b) {
  Expression joined{symbol("(")};
  joined.insert(joined.end(), a.begin(), a.end());
  joined.insert(joined.end(), {symbol(")"), symbol(op), symbol("(")});
  joined.insert(joined.end(), b.begin(), b.end());
  joined.push_back(symbol(")"));
  return joined;
}

}  // namespace psicycle::io
