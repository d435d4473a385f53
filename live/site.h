// What runs at one destination: how many copies of each shape. Moves are on trial until they are committed.
//
// To admit a signal is to take the way in that adds least, less the hope that it opens and plus the hope that
// it uses up. A copy's hope is its shape's promise, which fades as more copies wait for the same signals.
// That keeps waiting groups few, and corrects the duals where the traffic departs from them, as the
// sum-of-squares rule does in online bin packing. With T units at V vertices, and constants h and p,
//   hope(copy n of S) = promise(S) max(0, h - (n - 1) / (1 + p sqrt(T / V)))
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "engine/covering.h"
#include "live/catalogue.h"

namespace hitless::live {

using engine::Traffic;

struct Move {
  Way way;
  Units copies = 0;
};

[[nodiscard]] double cost_of(std::span<const Move> moves);

// Its parts refer to each other, so it stays where it was made.
class Site {
 public:
  Site(const Plan& frame, const pricing::Incidence& incidence, NodeId destination);
  Site(const Site&) = delete;
  Site& operator=(const Site&) = delete;

  [[nodiscard]] const pricing::Basin& basin() const { return basin_; }
  [[nodiscard]] Catalogue& catalogue() { return catalogue_; }
  [[nodiscard]] const std::vector<Shape*>& running() const { return running_; }
  [[nodiscard]] const Traffic& traffic() const { return traffic_; }  // The signals that are not idle.
  [[nodiscard]] bool is_empty() const { return total_ == 0; }
  [[nodiscard]] double cost() const;

  // The LP of some traffic: its duals and its groups.
  void learn(const Traffic& traffic, const pricing::PerVertex<double>& duals, std::vector<Shape*> models,
             Budget& budget);

  void admit(pricing::Vertex source, Units units);
  // Returns how many of the units found a free slot.
  Units fill_slots(pricing::Vertex source, Units units);
  // Places as many as it can by grafts that cost less than `most`.
  void graft(pricing::Vertex source, Units units, double most);
  // The source must have as many.
  void release(pricing::Vertex source, Units units);
  // Throws InputError if fewer of the source's units sit there.
  void release(pricing::Vertex source, Units units, const Seat& seat);

  // The moves that open these copies, with free slots where they carry more than `traffic`.
  [[nodiscard]] std::vector<Move> openings(std::span<const std::pair<Shape*, Units>> copies, Traffic traffic);
  // The fewest moves that leave only what these openings would.
  [[nodiscard]] std::vector<Move> in_place_of_all(std::vector<Move> openings) const;
  void make(Move move);

  [[nodiscard]] const std::vector<Move>& journal() const { return journal_; }
  void undo_to(std::size_t length) noexcept;
  void commit() noexcept { journal_.clear(); }
  // Forgets the shapes that are no longer needed, or once interrupted, leaves that to a later call. The
  // journal must be empty.
  void tidy(const Interruption& interruption) noexcept;

 private:
  struct Choice {
    const Way* way = nullptr;
    double score = pricing::kInfinity;
  };

  // Unless `hopeful`, these weigh grafts only, at their plain cost. A choice scores below `most`.
  [[nodiscard]] Choice best_entry(pricing::Vertex source, Units copies, bool hopeful);
  [[nodiscard]] Choice choose(pricing::Vertex source, Units copies, bool hopeful, double most);
  [[nodiscard]] double hope(const Shape* shape, Units more) const;
  void shift(Shape* shape, Units copies) noexcept;

  pricing::Basin basin_;
  Catalogue catalogue_;
  std::vector<Shape*> running_;  // In order of id.
  Traffic traffic_, studied_;
  Units total_ = 0, studied_total_ = 0;
  std::vector<Move> journal_;
};

}  // namespace hitless::live
