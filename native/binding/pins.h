// The typed arrays that an operation reads. They live until the call from JavaScript returns.
#pragma once

#include <napi.h>

#include <cstdint>
#include <vector>

namespace kindling::binding {

class Pins {
 public:
  explicit Pins(Napi::Env env) : env_(env) {}

  Napi::Env env() const { return env_; }
  void add(napi_value array) { arrays_.push_back(array); }

  // Keeps them alive beyond the call, for a job.
  void hold() {
    auto all = Napi::Array::New(env_, arrays_.size());
    for (uint32_t i = 0; i < arrays_.size(); ++i) all.Set(i, arrays_[i]);
    held_ = Napi::Persistent(all);
    arrays_ = {};
  }

 private:
  Napi::Env env_;
  std::vector<napi_value> arrays_;
  Napi::Reference<Napi::Array> held_;
};

}  // namespace kindling::binding
