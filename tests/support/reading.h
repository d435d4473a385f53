#pragma once

#include <functional>
#include <string>

#include <fmt/core.h>

#include "hitless/errors.h"
#include "io/assemble.h"
#include "io/formats.h"
#include "io/text.h"
#include "tests/support/random.h"

namespace hitless::test {

struct Reading {
  Network network;
  std::string notes;  // One to a line.
};

inline Reading read_network(const std::string& bytes, const std::string& length = "auto",
                            const io::ReadOptions& options = {}) {
  const io::Draft draft = io::read_draft(bytes, options);
  io::Notes notes;
  io::Topology topology = io::assemble_topology(draft, {length}, notes);
  io::assemble_demands(draft, topology, std::nullopt, notes);
  Reading reading{topology.network, ""};
  for (const Note& note : notes.items()) reading.notes += note.text + "\n";
  return reading;
}

// Such as "A-B:5 B-C:2.5 ".
inline std::string spans_of(const Network& network) {
  std::string listed;
  for (const auto& [a, b, length] : network.spans)
    listed += fmt::format("{}-{}:{} ", network.name_of(a), network.name_of(b), length);
  return listed;
}

// The spans, or else the error.
inline std::string spans_of(const std::string& bytes, const io::ReadOptions& options = {}) {
  try {
    return spans_of(read_network(bytes, "auto", options).network);
  } catch (const InputError& error) {
    return error.what();
  }
}

// The message of the InputError that the action throws.
inline std::string error_of(const std::function<void()>& action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  return "no error";
}

inline std::string replaced(std::string text, const std::string& old, const std::string& with) {
  return text.replace(text.find(old), old.size(), with);
}

// With a few bytes changed, dropped or repeated.
inline std::string damaged(std::string text, Random& random) {
  const std::string alphabet = "0123456789-+.eE \n\"(){}[]<>/,:#&\xC3\xFF";
  for (int edits = random.between(1, 3); edits > 0 && !text.empty(); --edits) {
    const auto at = static_cast<std::size_t>(random.between(0, static_cast<int>(text.size()) - 1));
    const int kind = random.between(0, 3);
    if (kind == 0) text.erase(at, random.between(1, 20));
    if (kind == 1) text.insert(at, text.substr(at, random.between(1, 60)));
    if (kind >= 2) text[at] = alphabet[random.between(0, static_cast<int>(alphabet.size()) - 1)];
  }
  return text;
}

}  // namespace hitless::test
