// A sparse matrix over GF(256), made ready to multiply payloads. A row whose weights are all 1 is a copy or
// an XOR. ISA-L does the others, several to a pass where they read much the same inputs.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "frames/matrix.h"
#include "hitless/frames.h"

namespace hitless::frames {

class WeightedSums {
 public:
  WeightedSums() = default;
  // Each row's terms must be in order.
  explicit WeightedSums(std::span<const Combination> rows);

  // Writes each row's sum of the inputs' payloads to its output. The outputs have one size, and those of
  // empty rows are left alone.
  void apply(std::span<const ConstBytes> inputs, std::span<const Bytes> outputs);

 private:
  struct Parity {
    int output = 0;
    std::vector<int> inputs;
  };
  struct Batch {
    std::vector<int> inputs, outputs;
    std::vector<unsigned char> tables;
    std::vector<unsigned char*> sources, targets;  // For one call.

    void make_tables(std::span<const Combination> rows);
  };

  std::vector<Parity> parities_;
  std::vector<Batch> batches_;
};

}  // namespace hitless::frames
