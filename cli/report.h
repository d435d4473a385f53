// The pages that other commands write.
#pragma once

#include <filesystem>

#include "hitless/planning.h"

namespace hitless::cli {

void write_comparison_page(const std::filesystem::path& path, const Network& network, Comparison comparison,
                           const Options& options);

}  // namespace hitless::cli
