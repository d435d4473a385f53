// What the name of a column or an attribute says that it holds. Names are taken word by word, so
// "Fibre length (km)", "fibreLength" and "spans/0/length_km" are alike, and "km_per_hour" is not.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/units.h"

namespace hitless::io {

enum class WordKind : std::uint8_t {
  kSource,
  kDestination,
  kSide,  // Names an end only if its partner is there too, as with "a" and "z".
  kNode,
  kId,
  kLink,
  kFiller,
  kNumber,
  kLength,
  kLengthUnit,
  kWeight,  // Such as a cost or a delay, which the user may want as the length.
  kTraffic,
  kAmount,  // Traffic, unless another column is more plainly so.
  kRateUnit,
  kCapacity,
  kRisk,
  kTotal,
  kOther,  // Neither an end, a length nor traffic.
  kUnknown,
};

// How surely a name means something.
enum class Match : std::uint8_t { kNo, kLikely, kPlain };

// Such as "Source node", "A-end" or "site2".
struct EndName {
  std::string side;  // "source", "a", "2".
  std::string rest;  // Its other words, which its partner should share.
  WordKind kind = WordKind::kSide;
  Match match = Match::kLikely;

  // Whether this and the other name the first and the second end.
  [[nodiscard]] bool goes_before(const EndName& other) const;
  [[nodiscard]] bool is_second() const;
};

class ColumnName {
 public:
  explicit ColumnName(std::string_view name);

  [[nodiscard]] std::optional<EndName> end() const;
  [[nodiscard]] Match length() const;
  [[nodiscard]] Match traffic() const;
  [[nodiscard]] Match capacity() const;     // Of a link.
  [[nodiscard]] Match price() const;        // Of a unit on a link.
  [[nodiscard]] Match delay_limit() const;  // Of a demand.
  [[nodiscard]] std::optional<Unit> stated_time_unit() const;
  [[nodiscard]] std::optional<Unit> stated_length_unit() const;
  [[nodiscard]] std::optional<Unit> stated_rate_unit() const;

  [[nodiscard]] bool is_node() const;     // "City", "Node id".
  [[nodiscard]] bool is_link_id() const;  // "Span", "Link no.", "id".
  [[nodiscard]] bool is_unit() const;     // "Unit", "length_units".
  [[nodiscard]] bool is_total() const;    // "Grand total", "Total (km)".
  [[nodiscard]] bool is_risk() const { return has({WordKind::kRisk}) && length() == Match::kNo; }

  // Whether it is known to mean something else, so that there is no need to ask.
  [[nodiscard]] bool rules_out_length() const;
  [[nodiscard]] bool rules_out_traffic() const;

  [[nodiscard]] bool has(std::initializer_list<WordKind> kinds) const;
  // Fillers and numbers are always allowed.
  [[nodiscard]] bool has_only(std::initializer_list<WordKind> kinds) const;
  // Whether it has one of these words, which are given with spaces between.
  [[nodiscard]] bool has_word(std::string_view list) const;

 private:
  using enum WordKind;

  struct Word {
    std::string text;  // In lower case, without accents.
    WordKind kind;
  };

  void add_run(std::string_view run);
  // Whether each word is a filler, is of these kinds, or is in the list.
  [[nodiscard]] bool has_only(std::initializer_list<WordKind> kinds, std::string_view list) const;
  bool add_compound(std::string_view text, int max_pieces);

  std::vector<Word> words_;
};

}  // namespace hitless::io
