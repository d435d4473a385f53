// The native format is a list of sections, NAME ( ... ), with comments from "#" to the end of the line:
//   NODES    id [( x y ) [( designs ) ( options )]]
//   LINKS    id ( from to ) capacity capacity_cost routing_cost setup_cost ( {module_capacity module_cost}* )
//   DEMANDS  id ( source destination ) routing_unit value hop_limit
#include <algorithm>
#include <set>
#include <string>
#include <tuple>
#include <utility>

#include <fmt/core.h>

#include "hitless/errors.h"
#include "io/readers/readers.h"
#include "io/readers/sndlib.h"
#include "io/text.h"

namespace hitless::io {
namespace {

// Words and brackets. The end of the text is an empty token.
class Tokens {
 public:
  explicit Tokens(std::string_view text) : rest_(text) { advance(); }

  [[nodiscard]] std::string_view peek() const { return token_; }
  [[nodiscard]] std::string location() const { return fmt::format("line {}", line_); }

  [[noreturn]] void expected(std::string_view what) const {
    throw InputError(fmt::format("{}: expected {}, but found {}", location(), what,
                                 token_.empty() ? "the end of the file" : quote(token_)));
  }

  bool accept(std::string_view token) {
    if (token_ != token) return false;
    advance();
    return true;
  }

  void expect(std::string_view token) {
    if (!accept(token)) expected(quote(token));
  }

  std::string word(std::string_view what) {
    if (token_.empty() || token_ == "(" || token_ == ")") expected(what);
    std::string found(token_);
    advance();
    return found;
  }

  double number(std::string_view what) {
    const std::optional<double> value = parse_number(token_);
    if (!value) expected(fmt::format("a number for {}", what));
    advance();
    return *value;
  }

  // Passes everything up to the bracket that closes the one just read. False if there was nothing inside.
  bool skip_section() {
    const bool empty = token_ == ")";
    for (int depth = 1; depth > 0; advance()) {
      if (token_.empty()) expected("\")\"");
      depth += static_cast<int>(token_ == "(") - static_cast<int>(token_ == ")");
    }
    return !empty;
  }

 private:
  void advance() {
    while (!rest_.empty()) {
      const char c = rest_.front();
      if (c == '#' || (c == '?' && token_.data() == nullptr)) {
        rest_.remove_prefix(std::min(rest_.size(), rest_.find('\n')));
      } else if (c == ' ' || c == '\t' || c == '\n') {
        line_ += static_cast<int>(c == '\n');
        rest_.remove_prefix(1);
      } else {
        break;
      }
    }
    const bool is_bracket = rest_.starts_with('(') || rest_.starts_with(')');
    token_ = rest_.substr(0, is_bracket ? 1 : rest_.find_first_of(" \t\n()#"));
    rest_.remove_prefix(token_.size());
  }

  std::string_view rest_;
  std::string_view token_;
  int line_ = 1;
};

DraftNode read_node(Tokens& in) {
  DraftNode item{in.location(), in.word("a node's name")};
  item.node.name = item.key;
  if (in.accept("(") && !in.accept(")")) {
    item.node.plane = Point{in.number("the longitude"), in.number("the latitude")};
    in.expect(")");
  }
  while (in.accept("(")) in.skip_section();
  return item;
}

std::pair<std::string, std::string> read_ends(Tokens& in) {
  in.expect("(");
  std::pair<std::string, std::string> ends{in.word("a node's name"), in.word("a node's name")};
  in.expect(")");
  return ends;
}

DraftLink read_link(Tokens& in) {
  DraftLink link{in.location()};
  link.name = in.word("a link's name");
  std::tie(link.from, link.to) = read_ends(in);
  for (const char* name : {"capacity", "capacity_cost", "routing_cost", "setup_cost"})
    link.attributes[name] = {in.number(name)};
  in.expect("(");
  while (!in.accept(")")) {
    const double capacity = in.number("a module's capacity");
    add_sndlib_module(link, capacity, in.number("a module's cost"));
  }
  return link;
}

DraftDemand read_demand(Tokens& in, Draft& draft, RoutingUnits& units) {
  DraftDemand demand{in.location(), {}, {}, 0};
  in.word("a demand's name");
  std::tie(demand.source, demand.destination) = read_ends(in);
  const double unit = in.number("the routing unit");
  demand.traffic = units.traffic(demand.location, unit, in.number("the demand's value"));
  if (lowercase(in.peek()) == "unlimited") {
    in.word("");
  } else {
    in.number("the hop limit, or UNLIMITED");
    draft.ignored_limits.insert("hop limits");
  }
  return demand;
}

}  // namespace

Draft read_sndlib_native(std::string_view text) {
  Draft draft{.listing = Listing::kMaybeDirected};
  Tokens in(text);
  RoutingUnits units;
  std::set<std::string> seen;
  while (!in.peek().empty()) {
    const std::string section = lowercase(in.peek());
    if (section != "meta" && section != "nodes" && section != "links" && section != "demands" &&
        section != "admissible_paths") {
      in.expected("META, NODES, LINKS, DEMANDS or ADMISSIBLE_PATHS");
    }
    if (!seen.insert(section).second)
      throw InputError(fmt::format("{}: a second {} section", in.location(), in.peek()));
    in.word("");
    in.expect("(");
    if (section == "nodes") {
      while (!in.accept(")")) draft.nodes.push_back(read_node(in));
    } else if (section == "links") {
      while (!in.accept(")")) draft.links.push_back(read_link(in));
    } else if (section == "demands") {
      while (!in.accept(")")) draft.demands.push_back(read_demand(in, draft, units));
    } else if (in.skip_section() && section != "meta") {
      draft.ignored_limits.insert("admissible paths");
    }
  }
  choose_sndlib_price(draft);
  units.explain(draft.notes);
  guess_degrees(draft);
  return draft;
}

}  // namespace hitless::io
