// What the benchmark asks of the core. lib/native/measuring.ts describes the operations.
#include "core/runtime/rehearsal.h"

#include "binding/operation.h"

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace kindling::binding {
namespace {

Work prepareRehearse(const Args& args) {
  return [on = args.flag("on")](const Context&) {
    const rehearsal::Totals totals = rehearsal::end();
    if (on) rehearsal::begin();
    return Value().with("work", totals.work).with("span", totals.span);
  };
}

Work prepareTrimHeap(const Args& /*args*/) {
  return [](const Context&) {
#ifdef __GLIBC__
    malloc_trim(0);
#endif
    return Value();
  };
}

const Operation kRehearse("rehearse", prepareRehearse);
const Operation kTrimHeap("trimHeap", prepareTrimHeap);

}  // namespace
}  // namespace kindling::binding
