#include "binding/args.h"

#include <cmath>
#include <string_view>

#include "binding/convert.h"
#include "binding/pins.h"
#include "core/runtime/error.h"

namespace kindling::binding {
namespace {

void expect(bool condition, const char* name, const char* expectation) {
  if (condition) return;
  throw Error("INTERNAL", std::string("The native argument \"") + name + "\" must be " + expectation + ".");
}

}  // namespace

Args::Args(napi_value object, Pins& pins) : object_(object), pins_(&pins) {
  require(Napi::Value(pins.env(), object).IsObject(), "its arguments in an object");
}

napi_value Args::field(const char* name) const { return Napi::Object(pins_->env(), object_).Get(name); }

bool Args::has(const char* name) const {
  const Napi::Value value(pins_->env(), field(name));
  return !value.IsUndefined() && !value.IsNull();
}

bool Args::flag(const char* name) const {
  const Napi::Value value(pins_->env(), field(name));
  expect(value.IsBoolean(), name, "a boolean");
  return value.As<Napi::Boolean>();
}

// A wide matrix has thousands of numbers, choices and arrays to read. Node checks each type as it reads the
// value, so asking for the type first would double the calls.
double Args::number(const char* name) const {
  double value = 0;
  expect(napi_get_value_double(pins_->env(), field(name), &value) == napi_ok, name, "a number");
  return value;
}

size_t Args::count(const char* name, size_t max) const {
  const double value = number(name);
  expect(value >= 0 && value <= std::min(static_cast<double>(max), 0x1p53) && value == std::floor(value),
         name, "a whole number in range");
  return static_cast<size_t>(value);
}

uint64_t Args::seed(const char* name) const {
  const double value = number(name);
  expect(std::isfinite(value), name, "finite");
  return static_cast<uint64_t>(static_cast<int64_t>(std::fmod(value, 0x1p63)));
}

std::string Args::text(const char* name) const {
  const Napi::Value value(pins_->env(), field(name));
  expect(value.IsString(), name, "text");
  return value.As<Napi::String>();
}

std::vector<std::string> Args::texts(const char* name) const {
  const Napi::Value value(pins_->env(), field(name));
  expect(value.IsArray(), name, "an array");
  const auto items = value.As<Napi::Array>();
  std::vector<std::string> result;
  for (uint32_t i = 0; i < items.Length(); ++i) {
    const Napi::Value item = items.Get(i);
    expect(item.IsString(), name, "an array of text");
    result.push_back(item.As<Napi::String>());
  }
  return result;
}

Args Args::object(const char* name) const { return {field(name), *pins_}; }

std::vector<Args> Args::objects(const char* name) const {
  const Napi::Value value(pins_->env(), field(name));
  expect(value.IsArray(), name, "an array");
  const auto items = value.As<Napi::Array>();
  std::vector<Args> result;
  for (uint32_t i = 0, length = items.Length(); i < length; ++i) result.emplace_back(items.Get(i), *pins_);
  return result;
}

Element Args::element(const char* name) const {
  const Napi::Value value(pins_->env(), field(name));
  expect(value.IsTypedArray(), name, "a typed array");
  const auto* found = std::ranges::find(kArrayTypes, value.As<Napi::TypedArray>().TypedArrayType());
  expect(found != std::end(kArrayTypes), name, "a typed array of a supported type");
  return static_cast<Element>(found - std::begin(kArrayTypes));
}

Args::View Args::typed(const char* name, Element element, size_t length) const {
  napi_value value = field(name);
  napi_typedarray_type type{};
  View view{};
  const bool isTyped = napi_get_typedarray_info(pins_->env(), value, &type, &view.length, &view.data, nullptr,
                                                nullptr) == napi_ok;
  expect(isTyped && type == kArrayTypes[static_cast<size_t>(element)], name,
         "a typed array of the right type");
  expect(length == kAnyLength || view.length == length, name, "of the right length");
  pins_->add(value);
  return view;
}

size_t Args::position(const char* name, std::initializer_list<const char*> spellings) const {
  char spelt[64];  // longer than any spelling
  size_t length = 0;
  expect(napi_get_value_string_utf8(pins_->env(), field(name), spelt, sizeof spelt, &length) == napi_ok, name,
         "text");
  const auto* found = std::find(spellings.begin(), spellings.end(), std::string_view(spelt, length));
  expect(found != spellings.end(), name, "one of its known values");
  return static_cast<size_t>(found - spellings.begin());
}

}  // namespace kindling::binding
