// GML is a list of keys and values, and a value is a word, a "string", or a [ list ].
// The one library in Debian that reads it, igraph, brings an LP solver and global state with it.
#include <algorithm>
#include <string>
#include <utility>

#include <fmt/core.h>

#include "hitless/errors.h"
#include "io/readers/entities.h"
#include "io/readers/properties.h"
#include "io/readers/readers.h"
#include "io/text.h"

namespace hitless::io {
namespace {

class Parser {
 public:
  explicit Parser(std::string_view text) : rest_(text) {}

  Draft parse() {
    bool seen = false;
    for (skip_space(); !rest_.empty(); skip_space()) {
      const std::string key = lowercase(read_key());
      if (key != "graph") {
        skip_value(key);
      } else if (std::exchange(seen, true)) {
        fail("a second graph; a file may hold only one");
      } else {
        read_graph();
      }
    }
    if (!seen) fail("there is no \"graph [\"");
    return builder_.finish();
  }

 private:
  [[nodiscard]] std::string location() const { return fmt::format("line {}", line_); }
  [[noreturn]] void fail(std::string_view cause) const {
    throw InputError(fmt::format("{}: {}", location(), cause));
  }

  std::string_view take(std::size_t count) {
    const std::string_view taken = rest_.substr(0, count);
    line_ += static_cast<int>(std::count(taken.begin(), taken.end(), '\n'));
    rest_.remove_prefix(taken.size());
    return taken;
  }

  void skip_space() {
    for (take(rest_.find_first_not_of(" \t\n")); rest_.starts_with('#');
         take(rest_.find_first_not_of(" \t\n")))
      take(rest_.find('\n'));
  }

  bool accept(char bracket) {
    skip_space();
    if (rest_.empty()) fail("the file ends inside a list");
    return rest_.front() == bracket && !take(1).empty();
  }

  std::string_view read_word() { return take(rest_.find_first_of(" \t\n[]\"")); }

  std::string_view read_key() {
    const std::string_view key = read_word();
    if (key.empty() || parse_number(key))
      fail(fmt::format("expected a key, but found {}", quote(key.empty() ? rest_.substr(0, 1) : key)));
    return key;
  }

  // The values in a nested list join those of its owner only if it is "graphics", which holds x and y.
  void read_value(std::string_view key, Properties* into, int depth) {
    if (accept('[')) {
      if (accept(']')) return;
      builder_.notice(key);
      return read_list(key == "graphics" ? into : nullptr, depth + 1);
    }
    std::string value;
    if (rest_.starts_with('"')) {
      const std::size_t end = rest_.find('"', 1);
      if (end == std::string_view::npos) fail("a string has no closing quote");
      value = expand_entities(take(end + 1).substr(1, end - 1));
    } else if ((value = read_word()).empty()) {
      fail(fmt::format("{} has no value", quote(key)));
    }
    if (into != nullptr) into->emplace_back(key, std::move(value));
  }

  void skip_value(std::string_view key) { read_value(key, nullptr, 0); }

  void read_list(Properties* into, int depth) {
    if (depth > kMaxNesting) fail(fmt::format("nested deeper than the limit of {}", kMaxNesting));
    while (!accept(']')) read_value(read_key(), into, depth);
  }

  static const std::string& required(const Properties& properties, std::string_view key,
                                     std::string_view location) {
    const auto is_key = [&](const auto& property) { return property.first == key; };
    const auto count = std::count_if(properties.begin(), properties.end(), is_key);
    if (count != 1) throw InputError(fmt::format("{}: expected one {}, but found {}", location, key, count));
    return std::find_if(properties.begin(), properties.end(), is_key)->second;
  }

  static bool is_true(std::string_view value) {
    return parse_number(value) == 1 || lowercase(value) == "true";
  }

  void read_graph() {
    if (!accept('[')) fail("expected \"[\" after graph");
    Properties own;
    while (!accept(']')) {
      const std::string at = location();
      const std::string key = lowercase(read_key());
      if (key != "node" && key != "edge") {
        read_value(key, &own, 1);
        continue;
      }
      if (!accept('[')) fail(fmt::format("expected \"[\" after {}", key));
      Properties properties;
      read_list(&properties, 2);
      if (key == "node") {
        const bool is_group = std::any_of(properties.begin(), properties.end(), [](const auto& property) {
          return property.first == "isGroup" && is_true(property.second);
        });
        builder_.add_node(at, required(properties, "id", at), properties, is_group);
      } else {
        builder_.add_link(at, required(properties, "source", at), required(properties, "target", at),
                          properties);
      }
    }
    describe_graph(own);
  }

  void describe_graph(const Properties& own) {
    for (const auto& [key, value] : own) {
      if (!means_missing(value)) builder_.notice(key);
      if (key == "directed" && is_true(value)) builder_.draft.listing = Listing::kDirected;
      if (key == "multigraph") builder_.multigraph = is_true(value);
      if (key == "name" || key == "label") builder_.draft.name = trim(value);
    }
  }

  std::string_view rest_;
  int line_ = 1;
  GraphBuilder builder_;
};

}  // namespace

Draft read_gml(std::string_view text) { return Parser(text).parse(); }

}  // namespace hitless::io
