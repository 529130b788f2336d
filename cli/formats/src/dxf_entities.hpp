// One DXF entity from its records.
#pragma once

#include "dxf_document.hpp"
#include "dxf_records.hpp"

namespace perturb::cli::detail {

/// A POLYLINE moves on to its SEQEND.
Entity read_entity(Records& record);

/// In lower case, with the \U+00E9 escapes of files before R2007 resolved.
std::string name_in(const Fields& record, int code);

}  // namespace perturb::cli::detail
