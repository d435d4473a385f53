// Prints a generated backbone in the project's JSON: hitless_generate NODES SPANS UNITS SEED
#include <charconv>
#include <cstdint>
#include <cstdio>
#include <string_view>

#include "bench/backbone.h"
#include "io/network_json.h"

namespace {

// 0 unless it is a whole number from 1 to `most`.
std::int64_t positive(std::string_view word, std::int64_t most) {
  std::int64_t value = 0;
  const char* end = word.data() + word.size();
  return std::from_chars(word.data(), end, value).ptr == end && value > 0 && value <= most ? value : 0;
}

}  // namespace

int main(int count, char** words) {
  hitless::bench::BackboneShape shape;
  if (count == 5) {
    shape = {static_cast<int>(positive(words[1], 2000)), static_cast<int>(positive(words[2], 10000)),
             positive(words[3], hitless::kMaxUnits),
             static_cast<std::uint64_t>(positive(words[4], INT64_MAX))};
  }
  if (shape.nodes < 3 || shape.spans == 0 || shape.units == 0 || shape.seed == 0) {
    std::fputs(
        "usage: hitless_generate NODES SPANS UNITS SEED, with 3 to 2,000 nodes and up to 10,000 spans\n",
        stderr);
    return 2;
  }
  return std::fputs(hitless::io::write_network_json(generate_backbone(shape)).c_str(), stdout) < 0 ? 1 : 0;
}
