// The rows that a linear model is fitted to.
#pragma once

#include "binding/layouts/matrix.h"
#include "core/linear/options.h"

namespace kindling::binding {

// Spark's limit on solvers that hold a Gram matrix, which then takes 134 MB.
constexpr size_t kMostGramSlots = 4096;

// From `{ features, labels, weights }`.
inline Examples readExamples(const Args& args) {
  Matrix features = readMatrix(args.object("features"));
  const size_t rows = features.rows;
  require(rows > 0, "some rows");
  return {std::move(features), args.array<double>("labels", rows),
          args.optionalArray<double>("weights", rows)};
}

}  // namespace kindling::binding
