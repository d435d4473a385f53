// Units of length, of bit rate and of time, as files write them.
#pragma once

#include <optional>
#include <string_view>

namespace hitless::io {

struct Unit {
  std::string_view symbol;
  // One unit is `times / over` km, Gbit/s or ms. Dividing, unlike multiplying by 0.001, turns 600 m into the
  // same double as 0.6.
  double times = 1, over = 1;

  [[nodiscard]] bool is_base() const { return times == over; }
  [[nodiscard]] double convert(double value) const { return value * times / over; }
};

// Such as "km", "Metres" or "mi".
[[nodiscard]] std::optional<Unit> length_unit(std::string_view text);
// Such as "G", "GbE", "Mb/s" or "Tbps".
[[nodiscard]] std::optional<Unit> rate_unit(std::string_view text);
// Such as "ms", "µs" or "seconds".
[[nodiscard]] std::optional<Unit> time_unit(std::string_view text);

// "600 m" is "600" and "m". The suffix is what follows the last digit, if that is a unit of either kind.
struct Amount {
  std::string_view number;
  std::string_view suffix;
};
[[nodiscard]] Amount split_amount(std::string_view text);

// "4x10GE" is 4 and "10GE". Text with no unit, or no such sign, is one copy of itself.
struct Copies {
  std::optional<double> count = 1;  // Empty if it is no number.
  std::string_view each;
};
[[nodiscard]] Copies split_copies(std::string_view text);

// Such as "inf" or "unlimited".
[[nodiscard]] bool means_unlimited(std::string_view text);

}  // namespace hitless::io
