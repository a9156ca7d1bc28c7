#include <doctest/doctest.h>

#include "io/tables/samples.hpp"
#include "io/tables/spline.hpp"

namespace psicycle::io {
namespace {

TEST_CASE("a spline reproduces every polynomial of its degree, on uneven points") {
  const auto f = [](double x, double y, double z, double w) {
    return (x * x * x - 2 * x + 1) * (y * y * y + y * y) * (z * z - 3 * z) * (w + 2);
  };
  const std::vector<std::vector<double>> axes{
      {-1, -0.9, -0.2, 0.1, 0.15, 0.8, 2}, {0, 1, 1.5, 3}, {-1, 0.2, 2}, {0, 2}};
  std::vector<double> values;
  fftu::Shape j(4, 0);
  do {
    values.push_back(f(axes[0][j[0]], axes[1][j[1]], axes[2][j[2]], axes[3][j[3]]));
  } while (fftu::increment(j, fftu::Shape{7, 4, 3, 2}));
  const Spline spline(axes, values);
  for (int i = 0; i <= 40; ++i) {
    const double s = i / 40.0;
    const std::array x{3 * s - 1, 3 * s * s, 2 - 3 * s, 2 * s};
    CHECK(spline(x) == doctest::Approx(f(x[0], x[1], x[2], x[3])).epsilon(1e-12));
  }
}

TEST_CASE("a spline that would overflow is refused") {
  CHECK_THROWS_AS(Spline({{0, 2.6, 0.51e308}}, {4115, 5.8, 7.9}), std::domain_error);
  CHECK_THROWS_AS(Spline({{-1e308, 1e308}}, {0, 1}), std::domain_error);
}

TEST_CASE("tables as people write them give the same numbers") {
  for (const std::string text :
       {"0.5 -1.25\n1.5 200\n", "  0.5\t\t-1.25\n\n1.5\t200 # end",
        "r,E\n0.5,-1.25\n1.5, 200,\n,,\n", "My curve, run 2\nr;E\n0,5;-1,25\n1,5;200",
        "0,5\t-1,25\n1,5\t200", "1.5 2.0D+02\n5d-1 \u22121.25",
        "\"r\",\"E\"\n\"0,5\",\"-1,25\"\n\"1,5\",\"200\"", "% a\n! b\n+.5 -1.25 a\n1.5 200. b"}) {
    INFO(text);
    const Samples samples = parse_columns(text, "f", 1, 2);
    CHECK(samples.axes.at(0) == std::vector{0.5, 1.5});
    CHECK(samples.values == std::vector{-1.25, 200.0});
  }
}

TEST_CASE("a faulty row is named by its line") {
  const std::vector<std::pair<std::string, const char*>> cases{
      {"0 1\n1 2\n0 3", "f:3: the point 0 is repeated from line 1"},
      {"0,1\n1,\n2,3", "f:2: column 2 is missing"},
      {"0 1 5\n1 5\n2 3 5", "f:2: this row has 2 cells"},
      {"0 1.O\n1 2\n2 3", "f:1: '1.O' in column 2"},
      {"0 1\n1 nan\n2 3", "f:2: 'nan'"},
      {"0,1\n1,5,2,5\n", "f:2: this row has 4 cells"},
      {"r E\n0 1", "no two rows"}};
  for (const auto& entry : cases) {
    INFO(entry.first);
    CHECK_THROWS_WITH(parse_columns(entry.first, "f", 1, 2), doctest::Contains(entry.second));
  }
}

}  // namespace
}  // namespace psicycle::io
