// Linear models. lib/native/linear.ts describes the operations.
#include "binding/layouts/examples.h"
#include "binding/operation.h"
#include "core/linear/fit.h"
#include "core/linear/predict.h"

namespace kindling::binding {
namespace {

LinearOptions readOptions(const Args& args, size_t slots) {
  LinearOptions options;
  options.loss = args.choice<LinearLoss>("loss", {"squared", "huber", "logistic", "softmax", "hinge"});
  options.solver = args.choice<LinearSolver>("solver", {"normal", "l-bfgs", "sgd"});
  options.fitIntercept = args.flag("fitIntercept");
  options.standardization = args.flag("standardization");
  options.l1 = args.number("regParam") * args.number("elasticNetParam");
  options.l2 = args.number("regParam") * (1 - args.number("elasticNetParam"));
  options.maxIterations = args.count("maxIter");
  options.tolerance = args.number("tol");
  options.stepSize = args.number("stepSize");
  options.batchSize = args.count("batchSize");
  options.seed = args.seed("seed");
  if (options.loss == LinearLoss::kHuber) options.epsilon = args.number("epsilon");
  if (!options.isRegression()) {
    const auto classWeights = args.array<double>("classWeights");
    options.classWeights.assign(classWeights.begin(), classWeights.end());
    require(options.loss == LinearLoss::kSoftmax ? !classWeights.empty() : classWeights.size() == 2,
            "a weight for each class");
  }
  if (args.has("lower")) {
    options.lower = args.array<double>("lower", options.outputs() * (slots + 1));
    options.upper = args.array<double>("upper", options.lower.size());
  }

  const bool restrained = options.l1 != 0 || !options.lower.empty();
  require(options.l1 >= 0 && options.l2 >= 0 && (options.l1 == 0 || options.lower.empty()),
          "an L1 penalty or bounds, not both");
  require((options.loss != LinearLoss::kHuber && options.loss != LinearLoss::kHinge) ||
              (options.solver == LinearSolver::kLbfgs && !restrained),
          "plain L-BFGS for Huber's loss and the hinge");
  require(options.solver != LinearSolver::kNormal ||
              (options.loss == LinearLoss::kSquared && options.lower.empty() && slots <= kMostGramSlots),
          "a small least-squares problem for the normal solver");
  return options;
}

Work prepareFitLinear(const Args& args) {
  Examples examples = readExamples(args);
  const LinearOptions options = readOptions(args, examples.features.slots);
  return [options, examples = std::move(examples), follows = args.has("trail"),
          earlier = args.optionalArray<double>("trail")](const Context& context) {
    Trail trail(earlier);
    const std::optional<LinearFit> fit = fitLinear(context, examples, options, follows ? &trail : nullptr);
    if (!fit) return Value();
    return Value()
        .with("coefficients", fit->coefficients)
        .with("intercepts", fit->intercepts)
        .with("scale", fit->scale)
        .with("objectiveHistory", fit->objectiveHistory)
        .with("trail", trail.records());
  };
}

Work prepareCoefficientSpreads(const Args& args) {
  const Examples examples = readExamples(args);
  const LinearOptions options = readOptions(args, examples.features.slots);
  require(options.solver == LinearSolver::kNormal, "the normal solver");
  return [=](const Context& context) -> Value { return coefficientSpreads(context, examples, options); };
}

Work preparePredictLinear(const Args& args) {
  const Matrix features = readMatrix(args.object("features"));
  const auto link = args.choice<Link>("link", {"identity", "logistic", "softmax"});
  const auto intercepts = args.array<double>("intercepts");
  require(link == Link::kLogistic ? intercepts.size() == 1 : !intercepts.empty(),
          "an intercept for each output");
  const LinearModel model{link, args.array<double>("coefficients", intercepts.size() * features.slots),
                          intercepts};
  const auto raw = args.output<double>("raw", features.rows * model.width());
  const auto probability = args.output<double>("probability");
  require(probability.empty() || (link != Link::kIdentity && probability.size() == raw.size()),
          "a probability for each raw score, or none");
  return [=](const Context& context) -> Value {
    return predictLinear(context, features, model, raw, probability);
  };
}

const Operation kFitLinear("fitLinear", prepareFitLinear);
const Operation kCoefficientSpreads("coefficientSpreads", prepareCoefficientSpreads);
const Operation kPredictLinear("predictLinear", preparePredictLinear);

}  // namespace
}  // namespace kindling::binding
