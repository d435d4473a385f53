// Networks and plans, to and from files and text.
// All throw InputError, naming the file, the place and the cause.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "hitless/planner.h"

namespace hitless {

// What the user should know about how a file was understood.
struct Note {
  enum class Level : std::uint8_t { kInfo, kWarning };
  Level level = Level::kInfo;
  std::string text;
};

struct LoadOptions {
  // What a file may leave open. Each is detected unless it is set.
  std::string format = "auto";
  std::string demands_format = "auto";
  std::string encoding;
  std::optional<char> decimal;   // In a table: '.' or ','.
  std::optional<bool> header;    // Whether a list's first row names its columns.
  std::string length = "auto";   // Or "hops", or the name of an attribute.
  std::optional<bool> directed;  // Whether a link and its reverse are one span.

  // The traffic. These apply in order.
  std::optional<std::filesystem::path> demands;  // Replaces the network's demands,
  std::optional<Units> gravity;                  // and so does this.
  std::uint64_t seed = 1;
  std::optional<double> unit;
  bool bidirectional = false;
  std::optional<std::string> destinations;  // Names, with commas between.

  // What a table may leave open. A column is given by its header, or by its number from 1.
  std::string ends;                // The two columns of a list of links, with a comma between.
  std::string demands_ends;        // The source and destination columns of a list of demands.
  std::string traffic = "auto";    // Its column of traffic, or "none" for one unit a row.
  std::optional<double> no_span;   // A length that means there is no span, such as 999.
  std::optional<int> demands_row;  // From 1, where each row of the demands is a whole matrix.

  std::optional<std::filesystem::path> risks;  // A table of risks and their links, to add to the network's.

  std::string cost;  // The attribute that gives each span's price.
  std::optional<double>
      capacity;  // Of every span, in place of the file's. It is divided by `unit`, as they are.

  // A table of sites, whose coordinates and populations replace those of the network's nodes.
  std::optional<std::filesystem::path> nodes;
};

// Each reads any known format, and appends to `notes` if it is given.
[[nodiscard]] HITLESS_API Network load_network(const std::filesystem::path& path,
                                               const LoadOptions& options = {},
                                               std::vector<Note>* notes = nullptr);
[[nodiscard]] HITLESS_API Network parse_network(std::string_view bytes, const LoadOptions& options = {},
                                                std::vector<Note>* notes = nullptr);
// Traffic for a network in hand, from `options.demands` or `options.gravity`. Here it may be none.
[[nodiscard]] HITLESS_API std::vector<Demand> load_demands(const Network& network, const LoadOptions& options,
                                                           std::vector<Note>* notes = nullptr);
// The network with that traffic, and its unit.
[[nodiscard]] HITLESS_API Network with_demands(const Network& network, const LoadOptions& options,
                                               std::vector<Note>* notes = nullptr);
// The network, with the risks of `options.risks` added.
[[nodiscard]] HITLESS_API Network with_risks(Network network, const LoadOptions& options,
                                             std::vector<Note>* notes = nullptr);

// Whether the plan is valid is for verify() to say.
[[nodiscard]] HITLESS_API Plan load_plan(const std::filesystem::path& path);
[[nodiscard]] HITLESS_API Plan parse_plan(std::string_view bytes);

[[nodiscard]] HITLESS_API std::string to_json(const Network& network);
[[nodiscard]] HITLESS_API std::string to_json(const Plan& plan);
[[nodiscard]] HITLESS_API std::string to_json(const Change& change, const Network& network);
// Replaces the file whole, or leaves it as it was.
HITLESS_API void save_plan(const Plan& plan, const std::filesystem::path& path);

}  // namespace hitless
