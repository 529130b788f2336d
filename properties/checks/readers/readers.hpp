// The file readers' property, as functions of bytes: a reader either refuses them with a one-line message
// that names the file, or returns finite geometry that survives writing and reading again, bit for bit.
// The bytes are the file, so corpus/files seeds these. Each throws `Disagreement` on a finding.
#pragma once

#include <cstdint>
#include <span>

namespace perturb::trials {

// Each reads the bytes both as points and as shapes, and returns whether either was accepted.
bool table_reader(std::span<const std::uint8_t> bytes);
bool wkt_reader(std::span<const std::uint8_t> bytes);
bool json_reader(std::span<const std::uint8_t> bytes);
bool dxf_reader(std::span<const std::uint8_t> bytes);
/// Without an extension, so that the content picks the reader.
bool any_reader(std::span<const std::uint8_t> bytes);

/// A formula is refused with its line and column, or else the ladder and the oracle agree on it.
bool formula_reader(std::span<const std::uint8_t> bytes);
/// Another program's answer is refused, or else it gets a verdict and a picture. The first byte picks the
/// task.
bool answer_reader(std::span<const std::uint8_t> bytes);

}  // namespace perturb::trials
