#pragma once

#include <string>

#include "io/schema/schema.h"
#include "io/step/error.h"
#include "io/step/source.h"

namespace netbody::step {

struct Header {
  std::string schema_name;
  schema::Schema schema;
  const char* end = nullptr;  ///< Between the section and "DATA".
};

/// Gives the first token. Throws Error unless that is the one of a STEP file; the message says what the text
/// is instead.
const char* require_step(const Source& source);

/// Throws Error unless the text starts as a STEP file of an IFC schema.
Header read_header(const Source& source, Damage& damage);

/// Throws the Error for a file that holds something else at `at` than what was `expected`. If it ends there,
/// the message says that it is cut short.
[[noreturn]] void fail_syntax(const Source& source, const char* at, std::string_view expected);

/// Past "KEYWORD;", which must come next.
const char* expect_statement(const Source& source, const char* at, std::string_view keyword);

}  // namespace netbody::step
