#pragma once

#include <string>

#include "tests/support/reading.h"

namespace hitless::test {

inline constexpr const char* kPathOfFour = "A B 1\nB C 1\nC D 1\n";

// The notes are only those on the demands.
inline Reading read_demands(const std::string& bytes, io::ReadOptions options = {},
                            const std::string& network = kPathOfFour) {
  io::Notes unused;
  io::Topology topology = io::assemble_topology(io::read_draft(network), {}, unused);
  options.for_demands = true;
  io::Notes notes;
  io::import_demands(io::read_draft(bytes, options), topology, std::nullopt, notes);
  Reading reading{topology.network, ""};
  for (const Note& note : notes.items()) reading.notes += note.text + "\n";
  return reading;
}

// Such as "A>C:3 D>B:4 ", or else the error.
inline std::string demands_in(const std::string& bytes, const io::ReadOptions& options = {},
                              const std::string& network = kPathOfFour) {
  try {
    const Network read = read_demands(bytes, options, network).network;
    std::string listed;
    for (const Demand& d : read.demands)
      listed += fmt::format("{}>{}:{} ", read.name_of(d.source), read.name_of(d.destination), d.units);
    return listed;
  } catch (const InputError& error) {
    return error.what();
  }
}

}  // namespace hitless::test
