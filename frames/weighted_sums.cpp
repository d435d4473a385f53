#include "frames/weighted_sums.h"

#include <algorithm>

#include <isa-l/erasure_code.h>

#include "frames/payloads.h"

namespace hitless::frames {
namespace {

constexpr std::size_t kTableBytes = 32;  // ISA-L's, for one weight.

}  // namespace

// A row of a batch multiplies all of its inputs, some by 0, but shares their loading and splitting. That pays
// while the row needs more than half of them.
WeightedSums::WeightedSums(std::span<const Combination> rows) {
  std::vector<int> weighted;
  for (int i = 0; i < std::ssize(rows); ++i) {
    if (std::ranges::count(rows[i].weights, 1) < std::ssize(rows[i].weights)) {
      weighted.push_back(i);
    } else if (!rows[i].terms.empty()) {
      parities_.push_back({i, rows[i].terms});
    }
  }
  std::ranges::sort(weighted, {}, [&](int i) { return std::pair(-std::ssize(rows[i].terms), i); });
  for (const int row : weighted) {
    const std::vector<int>& terms = rows[row].terms;
    const auto fitting = std::ranges::find_if(batches_, [&](const Batch& batch) {
      return 2 * terms.size() > batch.inputs.size() && std::ranges::includes(batch.inputs, terms);
    });
    (fitting == batches_.end() ? batches_.emplace_back(Batch{terms}) : *fitting).outputs.push_back(row);
  }
  for (Batch& batch : batches_) batch.make_tables(rows);
}

void WeightedSums::Batch::make_tables(std::span<const Combination> rows) {
  Matrix weights;
  weights.reset(outputs.size(), inputs.size());
  for (int i = 0; i < weights.rows(); ++i) {
    const Combination& row = rows[outputs[i]];
    for (std::size_t k = 0; k < row.terms.size(); ++k)
      weights[i][std::ranges::lower_bound(inputs, row.terms[k]) - inputs.begin()] = row.weights[k];
  }
  tables.resize(kTableBytes * outputs.size() * inputs.size());
  ec_init_tables(weights.columns(), weights.rows(), weights[0].data(), tables.data());
  sources.resize(inputs.size());
  targets.resize(outputs.size());
}

void WeightedSums::apply(std::span<const ConstBytes> inputs, std::span<const Bytes> outputs) {
  for (const Parity& parity : parities_) xor_payloads(inputs, parity.inputs, outputs[parity.output]);
  for (Batch& batch : batches_) {
    // ISA-L only reads its sources, though it does not declare them const.
    for (std::size_t i = 0; i < batch.inputs.size(); ++i)
      batch.sources[i] =
          reinterpret_cast<unsigned char*>(const_cast<std::byte*>(inputs[batch.inputs[i]].data()));
    for (std::size_t i = 0; i < batch.outputs.size(); ++i)
      batch.targets[i] = reinterpret_cast<unsigned char*>(outputs[batch.outputs[i]].data());
    ec_encode_data(static_cast<int>(outputs[0].size()), static_cast<int>(batch.sources.size()),
                   static_cast<int>(batch.targets.size()), batch.tables.data(), batch.sources.data(),
                   batch.targets.data());
  }
}

}  // namespace hitless::frames
