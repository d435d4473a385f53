// Models in MPS, solved and written.
#include <array>
#include <chrono>
#include <utility>

#include "engine/schemes/single_block.h"
#include "hitless/outputs.h"
#include "io/encoding.h"
#include "io/json_writer.h"
#include "io/mps.h"
#include "lp/branch_and_bound.h"
#include "model/legs.h"

namespace hitless {

std::string_view name_of(MpsSolution::Status status) {
  constexpr std::array<std::string_view, 4> kNames{"optimal", "infeasible", "unbounded", "limit"};
  return kNames.at(index(status));
}

MpsSolution solve_mps(std::string_view bytes, const MpsOptions& options, std::vector<Note>* notes) {
  if (options.time_limit && !(*options.time_limit >= 0))
    throw InputError("`MpsOptions::time_limit` must be 0 or more");
  const Clock::time_point start = Clock::now();
  const auto seconds = [&] { return std::chrono::duration<double>(Clock::now() - start).count(); };
  io::MpsModel model = io::read_mps(io::decode_text(std::string(bytes)));
  if (notes != nullptr) {
    for (const std::string& warning : model.warnings) notes->push_back({Note::Level::kWarning, warning});
  }
  lp::MipOptions search;
  search.limits.interrupted = [&] {
    return options.stop.stop_requested() || seconds() >= options.time_limit.value_or(lp::kInfinity);
  };
  lp::MipResult result = lp::branch_and_bound(model.problem, search);
  const double sense = model.maximise ? -1 : 1;
  static_assert(index(MpsSolution::Status::kLimit) == index(lp::Status::kLimit));
  return {static_cast<MpsSolution::Status>(result.status),
          sense * result.objective,
          sense * result.bound,
          model.problem.row_count(),
          std::move(model.column_names),
          std::move(result.values),
          result.nodes,
          seconds()};
}

std::string to_json(const MpsSolution& solution) {
  io::JsonWriter out;
  out.begin_object().field("status", name_of(solution.status)).field("objective", solution.objective);
  out.field("bound", solution.bound).field("nodes", solution.nodes).field("seconds", solution.seconds);
  return out.end().finish();
}

std::string single_block_mps(const Network& network, const Options& options) {
  options.validate();
  network.validate();
  if (options.strict) refuse_bridges(network, split_at_bridges(network).bridges);
  return io::write_mps(engine::single_block_model(network, options.max_group));
}

}  // namespace hitless
