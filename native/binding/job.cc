#include "binding/job.h"

#include <mutex>
#include <optional>
#include <thread>
#include <utility>

#include "binding/convert.h"

namespace kindling::binding {
namespace {

// A job belongs to its channel to the JS thread, whose finalizer deletes it.
class Job {
 public:
  explicit Job(JobRequest request)
      : request_(std::move(request)),
        context_(std::make_shared<Context>(*request_.pool, request_.threads, request_.isa,
                                           [this](const Progress& progress) { post(progress); })) {}

  ~Job() { *self_ = nullptr; }

  static Napi::Function start(std::unique_ptr<Job> owned, const Napi::Function& listener) {
    const Napi::Env env = listener.Env();
    const auto stop =
        Napi::Function::New(env, [weak = std::weak_ptr(owned->context_)](const Napi::CallbackInfo&) {
          if (const auto context = weak.lock()) context->stop();
        });
    owned->postSentinel(env);
    if (napi_create_threadsafe_function(env, listener, nullptr, Napi::String::New(env, "kindling"), 0, 1,
                                        owned.get(), finalize, owned.get(), deliver,
                                        &owned->channel_) != napi_ok) {
      throw Napi::Error::New(env);
    }
    Job* job = owned.release();
    // Hooks run in reverse order, so this one ends the thread before Node closes the channel.
    job->hooked_ = napi_add_env_cleanup_hook(env, abandon, job) == napi_ok;
    try {
      job->thread_ = std::thread([job] { job->run(); });
    } catch (...) {
      job->finish(std::current_exception());
    }
    return stop;
  }

 private:
  // An environment that ends frees its external buffers, newest first, before it runs any cleanup hook. This
  // one is newer than all that the job reads, so it ends the thread while they are still there.
  void postSentinel(Napi::Env env) {
    using Link = std::shared_ptr<Job*>;
    const auto fall = [](napi_env, void* data, void*) {
      const std::unique_ptr<Link> link(static_cast<Link*>(data));
      if (Job* job = **link) job->halt();
    };
    auto link = std::make_unique<Link>(self_);
    napi_value buffer = nullptr;
    if (napi_create_external_arraybuffer(env, link.get(), 1, fall, nullptr, &buffer) != napi_ok) return;
    std::ignore = link.release();
    sentinel_ = Napi::Persistent(Napi::ArrayBuffer(env, buffer));
  }

  void halt() {
    context_->stop();
    if (thread_.joinable()) thread_.join();
  }

  void run() {
    std::exception_ptr failure;
    try {
      result_ = request_.work(*context_);
    } catch (...) {
      failure = std::current_exception();
    }
    finish(failure);
  }

  void finish(const std::exception_ptr& failure) {
    failure_ = failure;
    napi_call_threadsafe_function(channel_, this, napi_tsfn_nonblocking);
    napi_release_threadsafe_function(channel_, napi_tsfn_release);
  }

  // At most one report waits at a time, and it holds the latest figures.
  void post(const Progress& progress) {
    const std::lock_guard lock(progressMutex_);
    if (!std::exchange(progress_, progress))
      napi_call_threadsafe_function(channel_, nullptr, napi_tsfn_nonblocking);
  }

  Value takeProgress() {
    const std::lock_guard lock(progressMutex_);
    const Progress progress = std::exchange(progress_, std::nullopt).value_or(Progress());
    return Value()
        .with("fraction", progress.fraction)
        .with("iteration", progress.iteration)
        .with("objective", progress.objective);
  }

  std::pair<const char*, Napi::Value> outcome(Napi::Env env) {
    try {
      if (!failure_) return {"done", toJs(env, result_, Handover::kAdopt)};
    } catch (...) {
      failure_ = std::current_exception();
    }
    Value problem = describe(failure_);
    return {"failed", toJs(env, problem, Handover::kCopy)};
  }

  // `finished` is null for a progress report.
  static void deliver(napi_env rawEnv, napi_value listener, void* self, void* finished) noexcept {
    if (rawEnv == nullptr) return;
    const Napi::Env env(rawEnv);
    Job& job = *static_cast<Job*>(self);
    try {
      Value progress = job.takeProgress();
      const auto [event, payload] = finished != nullptr
                                        ? job.outcome(env)
                                        : std::pair("progress", toJs(env, progress, Handover::kCopy));
      Napi::Function(env, listener).Call({Napi::String::New(env, event), payload});
    } catch (...) {
      // The listener never throws, so the environment is ending and nobody is left to tell.
      job.context_->stop();
    }
  }

  static void abandon(void* self) noexcept {
    Job& job = *static_cast<Job*>(self);
    job.hooked_ = false;
    job.halt();
  }

  static void finalize(napi_env env, void* self, void* /*hint*/) noexcept {
    const std::unique_ptr<Job> job(static_cast<Job*>(self));
    if (job->hooked_) napi_remove_env_cleanup_hook(env, abandon, self);
    abandon(self);
  }

  JobRequest request_;
  std::shared_ptr<Context> context_;
  // For the sentinel, which outlives the job.
  const std::shared_ptr<Job*> self_ = std::make_shared<Job*>(this);
  Napi::Reference<Napi::ArrayBuffer> sentinel_;
  napi_threadsafe_function channel_ = nullptr;
  std::thread thread_;
  bool hooked_ = false;
  std::mutex progressMutex_;
  std::optional<Progress> progress_;
  Value result_;
  std::exception_ptr failure_;
};

}  // namespace

Napi::Function startJob(JobRequest request, const Napi::Function& listener) {
  request.pins.hold();
  return Job::start(std::make_unique<Job>(std::move(request)), listener);
}

}  // namespace kindling::binding
