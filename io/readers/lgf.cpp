// LEMON's graph format: tables under headings such as "@nodes" and "@edges". Studies of regional failures add
// "@srlgs", with the edge labels of one risk on each line.
#include <algorithm>
#include <unordered_map>
#include <utility>

#include <fmt/core.h>

#include "hitless/errors.h"
#include "io/readers/properties.h"
#include "io/readers/readers.h"
#include "io/risks.h"
#include "io/text.h"

namespace hitless::io {
namespace {

constexpr std::string_view kLgfNodeSections = "@nodes @red_nodes @blue_nodes";

class LgfReader {
 public:
  Draft read(std::string_view text) {
    for (const std::string_view whole : split(text, '\n')) {
      ++line_;
      const std::string_view line = trim(whole);
      if (line.empty() || line.starts_with('#')) continue;
      line.starts_with('@') ? start_section(lowercase(words(line)[0])) : read_row(line);
    }
    for (std::size_t i = 0; i < risk_labels_.size(); ++i) {
      DraftRisk& risk = builder_.draft.risks[i];
      for (const std::string& label : risk_labels_[i]) {
        const auto edge = edges_.find(plain_id(label));
        if (edge == edges_.end())
          throw InputError(
              fmt::format("{}: unknown link: no edge has the label {}", risk.location, quote(label)));
        risk.links.push_back(edge->second);
      }
    }
    return builder_.finish();
  }

 private:
  [[nodiscard]] std::string location() const { return fmt::format("line {}", line_); }
  [[noreturn]] void fail(std::string_view cause) const {
    throw InputError(fmt::format("{}: {}", location(), cause));
  }

  // Takes it from the start of the line.
  std::string take_quoted(std::string_view& line) const {
    std::string token;
    std::size_t i = 1;
    for (; i < line.size() && line[i] != '"'; ++i) {
      const bool escaped = line[i] == '\\' && i + 1 < line.size();
      if (escaped) ++i;
      token += escaped && (line[i] == 'n' || line[i] == 't') ? ' ' : line[i];
    }
    if (i == line.size()) fail("a quote is never closed");
    line.remove_prefix(i + 1);
    return token;
  }

  [[nodiscard]] std::vector<std::string> tokens_of(std::string_view line) const {
    std::vector<std::string> tokens;
    for (; !line.empty(); line = trim(line)) {
      if (line.starts_with('"')) {
        tokens.push_back(take_quoted(line));
        continue;
      }
      const std::size_t close = line.starts_with('(') ? line.find(')') : 0;  // A point may hold a space.
      if (close == std::string_view::npos) fail("a bracket is never closed");
      line.remove_prefix(tokens.emplace_back(line.substr(0, line.find_first_of(" \t", close))).size());
    }
    return tokens;
  }

  void start_section(std::string section) {
    section_ = std::move(section);
    has_header_ = false;
    if (!is_one_of(section_, "@edges @arcs")) return;
    if (std::exchange(has_links_, true)) fail("a second table of edges or arcs; a file may hold only one");
    if (section_ == "@arcs") builder_.draft.listing = Listing::kDirected;
  }

  void read_row(std::string_view line) {
    if (section_.empty()) fail("expected a heading such as @nodes");
    const bool is_nodes = is_one_of(section_, kLgfNodeSections);
    if (is_nodes || is_one_of(section_, "@edges @arcs")) {
      if (std::exchange(has_header_, true))
        return is_nodes ? add_node(tokens_of(line)) : add_link(tokens_of(line));
      header_ = line == "-" ? std::vector<std::string>() : tokens_of(line);
    } else if (is_one_of(section_, "@srlgs @srlg @srgs @risks")) {
      check_risk_count(risk_labels_.size() + 1, location());
      builder_.draft.risks.push_back({location(), std::to_string(risk_labels_.size())});
      risk_labels_.push_back(tokens_of(line));
    } else if (section_ == "@attributes") {
      const std::vector<std::string> tokens = tokens_of(line);
      if (tokens.size() == 2 && is_one_of(tokens[0], "name caption")) builder_.draft.name = tokens[1];
      builder_.notice(tokens[0]);
    } else {
      builder_.notice(section_);
    }
  }

  // The label becomes "id". A "key" would make the builder merge links, and so move them.
  [[nodiscard]] Properties properties_of(const std::vector<std::string>& row, std::size_t first) const {
    if (row.size() != first + header_.size())
      fail(fmt::format("the row has {} values, where its header calls for {}", row.size(),
                       first + header_.size()));
    Properties properties;
    for (std::size_t i = 0; i < header_.size(); ++i) {
      const std::string name = simplified(header_[i]);
      if (name == "label") {
        properties.emplace(properties.begin(), "id", row[first + i]);
      } else if (name != "key" && name != "id") {
        properties.emplace_back(is_one_of(name, "coords coord coordinates") ? "pos" : header_[i],
                                row[first + i]);
      }
    }
    return properties;
  }

  static bool has_label(const Properties& properties) {
    return !properties.empty() && properties[0].first == "id";
  }

  void add_node(const std::vector<std::string>& row) {
    const Properties properties = properties_of(row, 0);
    if (!has_label(properties)) fail("the table of nodes has no column \"label\"");
    builder_.add_node(location(), properties[0].second, properties);
  }

  void add_link(const std::vector<std::string>& row) {
    const Properties properties = properties_of(row, 2);
    if (has_label(properties) &&
        !edges_.try_emplace(plain_id(properties[0].second), builder_.draft.links.size()).second)
      fail(fmt::format("the label {} is already taken", quote(properties[0].second)));
    builder_.add_link(location(), row[0], row[1], properties);
  }

  GraphBuilder builder_;
  int line_ = 0;
  std::string section_;
  std::vector<std::string> header_;
  bool has_header_ = false;
  bool has_links_ = false;
  std::unordered_map<std::string, std::size_t> edges_;  // By label.
  std::vector<std::vector<std::string>> risk_labels_;
};

}  // namespace

bool is_lgf(std::string_view text) {
  const std::string heading = lowercase(text.substr(0, text.find_first_of(" \t\n")));
  return is_one_of(heading, kLgfNodeSections) || is_one_of(heading, "@edges @arcs @attributes @srlgs");
}

Draft read_lgf(std::string_view text) { return LgfReader().read(text); }

}  // namespace hitless::io
