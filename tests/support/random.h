#pragma once

#include <cstdint>
#include <random>

namespace hitless::test {

// The same numbers on every platform, so that a failing seed can be replayed.
class Random {
 public:
  explicit Random(std::uint64_t seed) : engine_(seed) {}

  int between(int least, int most) { return least + static_cast<int>(engine_() % (most - least + 1)); }
  double real(double least, double most) { return least + (most - least) * between(0, 999'983) / 999'983; }
  bool one_in(int odds) { return between(1, odds) == 1; }

 private:
  std::mt19937_64 engine_;
};

}  // namespace hitless::test
