// Planners side by side must do just what each does alone. scripts/sanitize runs this under the thread
// sanitizer. It cannot see inside Debian's TBB, so each planner keeps to its caller's thread.
#include <cstdio>
#include <future>
#include <new>
#include <random>
#include <string>
#include <vector>

#include <hitless/hitless.h>

#ifdef __SANITIZE_THREAD__
// TBB's allocator passes memory between threads out of the sanitizer's sight, which would look like races.
// These take its place, so that nothing need be suppressed.
namespace tbb::detail::r1 {
HITLESS_API void* cache_aligned_allocate(std::size_t size) {
  return ::operator new (size, std::align_val_t{128});
}
HITLESS_API void cache_aligned_deallocate(void* memory) { ::operator delete (memory, std::align_val_t{128}); }
HITLESS_API void* allocate_memory(std::size_t size) { return ::operator new(size); }
HITLESS_API void deallocate_memory(void* memory) { ::operator delete(memory); }
}  // namespace tbb::detail::r1
#endif

namespace {

using namespace hitless;

constexpr int kPlanners = 6;

std::string work(const std::string& path, const Plan& shared, int seed) {
  const Options options{
      .scheme = static_cast<Scheme>(seed % 4), .max_group = seed == 3 ? 2 : 3, .threads = 1};
  Planner planner =
      seed < 4 ? Planner(load_network(path, {.gravity = 200}), options) : Planner(shared, options);
  std::mt19937 random(seed);
  const auto any_node = [&] { return static_cast<NodeId>(random() % planner.network().nodes.size()); };
  std::string log;
  for (int call = 1; call <= 300; ++call) {
    const Demand demand{any_node(), any_node(), call % 7};
    const Change change =
        call % 20 == 0
            ? planner.replan_some({&demand, 1}, {.keep = call % 40 == 0, .progress = [](const Progress&) {}})
        : call % 2 == 0 ? planner.admit(demand.source, demand.destination)
                        : planner.release(demand.source, demand.destination,
                                          planner.units(demand.source, demand.destination) / 2);
    log += to_json(change, planner.network());
  }
  return log + to_json(planner.plan());
}

}  // namespace

int main(int count, char** words) {
  if (count != 2) return 2;
  const Plan shared = plan_network(load_network(words[1]), {.threads = 1}).plan;
  std::vector<std::future<std::string>> together(kPlanners);
  for (int seed = 0; seed < kPlanners; ++seed)
    together[seed] = std::async(std::launch::async, work, words[1], std::cref(shared), seed);
  for (int seed = 0; seed < kPlanners; ++seed) {
    if (work(words[1], shared, seed) == together[seed].get()) continue;
    std::printf("planner %d did otherwise beside the others\n", seed);
    return 1;
  }
}
