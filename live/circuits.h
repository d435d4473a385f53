// Circuit ids, as a layer over a service of any layout. While there are none, it only passes calls on.
// planner.h says what each call does.
#pragma once

#include <functional>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "live/service.h"

namespace hitless::live {

class Circuits {
 public:
  // The service must outlive it, and be changed only through it.
  explicit Circuits(Service& service) : service_(service) {}

  void adopt(const Plan& plan, const ReplanOptions& call_options);
  Change admit(const Demand& demand);
  Change admit(std::string_view id, const Demand& demand);
  Change release(const Demand& demand, std::span<const Seat> seats);
  Change release(std::string_view id);
  Change replan(std::span<const Demand> demands, bool replaces_all, const ReplanOptions& call_options);

  [[nodiscard]] std::vector<std::string> ids() const;
  [[nodiscard]] bool has(std::string_view id) const { return by_id_.contains(id); }
  [[nodiscard]] Placement placement(std::string_view id) const;
  [[nodiscard]] Plan plan() const;

 private:
  struct Entry {
    Rider rider = kNobody;
    Demand demand;
  };
  struct Intent {
    Entry arriving;
    Rider leaving = kNobody;
    bool may_move = false;
  };

  // Makes one call to the service, and keeps the roster in step.
  Change oversee(const Intent& intent, const std::function<Change()>& call);
  void enter(const std::string& id, const Entry& entry);
  void forget(Rider rider) noexcept;
  [[nodiscard]] const Entry& entry_of(std::string_view id) const;
  [[nodiscard]] std::vector<std::string> ids_of(std::span<const Rider> riders) const;
  // Throws InputError if the pair's circuits hold more than this.
  void check_leaves(NodePair pair, Units units) const;

  Service& service_;
  Roster roster_;  // Out of date while there are no circuits.
  std::map<std::string, Entry, std::less<>> by_id_;
  std::map<Rider, std::string> ids_;
  std::map<NodePair, Units> held_;  // By circuits. Some may be 0.
  Rider last_rider_ = kNobody;
  std::int64_t last_made_up_ = 0;
};

}  // namespace hitless::live
