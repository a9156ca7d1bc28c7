#include "fftu/shape.hpp"

#include <numeric>
#include <stdexcept>

namespace fftu {

Index volume(std::span<const Index> shape) {
  Index product = 1;
  for (const Index length : shape) {
    if (length > 0 && product > max_points / length) {
      throw std::overflow_error("an array cannot have more than 2^56 points");
    }
    product *= length;
  }
  return product;
}

Shape row_major_strides(const Shape& shape) {
  Shape strides(shape.size());
  std::exclusive_scan(shape.rbegin(), shape.rend(), strides.rbegin(), Index{1},
                      std::multiplies<>());
  return strides;
}

Shape unflatten(Index offset, const Shape& shape) {
  Shape position(shape.size());
  for (auto l = std::ssize(shape) - 1; l >= 0; --l) {
    position[l] = offset % shape[l];
    offset /= shape[l];
  }
  return position;
}

Index dot(std::span<const Index> position, std::span<const Index> strides) {
  return std::inner_product(position.begin(), position.end(), strides.begin(), Index{0});
}

std::string to_string(const Shape& shape) {
  std::string text;
  for (const Index length : shape) text += (text.empty() ? "" : " x ") + std::to_string(length);
  return text;
}

}  // namespace fftu
