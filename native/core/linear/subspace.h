// Minimizes logistic or squared loss on a short, wide table, by sequential subspace optimization (Narkiss and
// Zibulevsky, 2005).
//
// Once the margins along a direction are known, moving that way costs no reading of the table. So after each
// gradient, Newton's method finds the best mix of it with the last step, the coefficients so far and the
// intercept. For squared loss these are the steps of conjugate gradients. It keeps no history of vectors, and
// stops by the rule of L-BFGS.
#pragma once

#include "core/linear/coordinates.h"
#include "core/runtime/context.h"

namespace kindling {

bool suitsSubspaces(const Matrix& features, const LinearOptions& options, const Problem& problem);

// Moves `x`, which must be zero but for its intercept, towards the minimum, and writes `history`. False if
// the steps stopped paying before the end, so that another solver must go on. `problem.smooth` is not used.
bool minimizeInSubspaces(const Context& context, const Examples& examples, const LinearOptions& options,
                         const Coordinates& coordinates, const Problem& problem, std::vector<double>& x,
                         History& history);

}  // namespace kindling
