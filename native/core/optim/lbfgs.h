// Limited-memory BFGS (Nocedal and Wright, "Numerical Optimization", chapter 7), starting from the
// problem's metric instead of the identity. With an L1 penalty it is OWL-QN (Andrew and Gao, 2007), and
// bounds are handled in the same way: by holding still what is stuck, and projecting each step.
#pragma once

#include "core/optim/problem.h"
#include "core/runtime/context.h"

namespace kindling {

// Moves `x`, which must be within any bounds, to the minimum. `earlier` is the history of another solver
// that it takes over from, whose iterations count towards the limit.
History minimizeByLbfgs(const Context& context, const Problem& problem, std::vector<double>& x,
                        History earlier = {});

}  // namespace kindling
