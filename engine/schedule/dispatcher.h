// Runs jobs on the current arena in order of priority, as many at once as the threads and the memory allow.
// No thread ever blocks here: one that finds no job that fits goes to help inside those that are running.
#pragma once

#include <cstddef>
#include <functional>
#include <mutex>
#include <optional>
#include <set>
#include <tuple>

#include <oneapi/tbb/task_group.h>

namespace hitless::engine {

struct Job {
  int sweep = 0;
  double priority = 0;
  std::size_t destination = 0;
  std::size_t stage = 0;
  std::size_t memory = 0;

  // Earlier sweeps first, and in each the highest priority.
  bool operator<(const Job& other) const {
    return std::tie(sweep, other.priority, destination) < std::tie(other.sweep, priority, other.destination);
  }
};

class Dispatcher {
 public:
  // Does a job, and returns the one that follows from it, if any.
  using Worker = std::function<std::optional<Job>(const Job&)>;

  // Jobs that others may take too.
  // One is fetched when none is waiting, or if eager, whenever a thread is free.
  struct Supply {
    std::function<std::optional<Job>()> next;
    bool eager = false;
  };

  Dispatcher(std::set<Job> jobs, Supply supply, std::size_t memory, Worker worker);
  void run();

 private:
  void start_workers();
  void work(Job job);
  std::optional<Job> take();

  Worker worker_;
  std::mutex mutex_;  // For all below.
  std::set<Job> waiting_;
  Supply supply_;
  std::size_t free_memory_;
  int free_threads_;
  tbb::task_group tasks_;
};

}  // namespace hitless::engine
