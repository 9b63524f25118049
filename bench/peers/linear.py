"""The peers of the linear workloads and of AUC.

Each iterative solver is given a tolerance that just brings its objective within 1e-6 of the optimum on the dense table.
L-BFGS has a second one, which ends about 1e-6 above it on the wide table.
"""

from importlib.metadata import version
from typing import Any, Callable

import numpy as np
from harness import Contender, main, read_dense, read_table

Make = Callable[[dict], Contender]


def linear_models(package: str) -> Any:
    if package == "scikit-learn-intelex":
        from sklearnex import linear_model
    else:
        from sklearn import linear_model
    return linear_model


def classifier(spec: dict, order: str, package: str, make: Callable[[int], Any]) -> Contender:
    x, y = read_table(spec, "train", order)
    estimator = make(len(y))

    def objective(model: Any) -> float:
        beta = np.ravel(model.coef_)
        margin = x @ beta + model.intercept_
        return np.mean(np.logaddexp(0, margin) - y * margin) + spec["l2"] / 2 * beta @ beta

    return Contender(lambda: estimator.fit(x, y), objective, version(package))


def logistic(package: str, solver: str, tol: float) -> Make:
    def contender(spec: dict) -> Contender:
        kind = linear_models(package).LogisticRegression
        return classifier(spec, "C", package, lambda n: kind(C=1 / (n * spec["l2"]), solver=solver, tol=tol, max_iter=1000))

    return contender


def glum(spec: dict) -> Contender:
    from glum import GeneralizedLinearRegressor

    settings = {"family": "binomial", "alpha": spec["l2"], "l1_ratio": 0, "gradient_tol": 1e-3}
    return classifier(spec, "F", "glum", lambda _: GeneralizedLinearRegressor(**settings))


def regressor(package: str, kind: str, **settings: Any) -> Make:
    def contender(spec: dict) -> Contender:
        x, y = read_dense(spec["train"], spec["features"], "C")
        held_x, held_y = read_dense(spec["test"], spec["features"], "C")
        estimator = getattr(linear_models(package), kind)(**settings)
        return Contender(
            lambda: estimator.fit(x, y),
            lambda model: np.sqrt(np.mean((model.predict(held_x) - held_y) ** 2)),
            version(package),
        )

    return contender


def auc(package: str) -> Make:
    def contender(spec: dict) -> Contender:
        if package == "scikit-learn-intelex":
            from sklearnex.metrics import roc_auc_score
        else:
            from sklearn.metrics import roc_auc_score
        scores, labels = np.fromfile(spec["scores"]).reshape(2, -1)
        return Contender(lambda: roc_auc_score(labels, scores), float, version(package))

    return contender


main(
    {
        "oneDAL newton-cg": logistic("scikit-learn-intelex", "newton-cg", 1e-4),
        "oneDAL lbfgs": logistic("scikit-learn-intelex", "lbfgs", 1e-4),
        "scikit-learn newton-cholesky": logistic("scikit-learn", "newton-cholesky", 1e-4),
        "scikit-learn lbfgs": logistic("scikit-learn", "lbfgs", 2e-4),
        "oneDAL lbfgs, wide": logistic("scikit-learn-intelex", "lbfgs", 0.3),
        "scikit-learn lbfgs, wide": logistic("scikit-learn", "lbfgs", 1e-4),
        "glum": glum,
        "oneDAL least squares": regressor("scikit-learn-intelex", "LinearRegression"),
        # Ridge without a penalty solves the normal equations, which is far faster than LinearRegression's SVD.
        "scikit-learn least squares": regressor("scikit-learn", "Ridge", alpha=0, solver="cholesky"),
        "scikit-learn sgd": regressor("scikit-learn", "SGDRegressor", max_iter=5, tol=None, penalty=None, random_state=0),
        "oneDAL auc": auc("scikit-learn-intelex"),
        "scikit-learn auc": auc("scikit-learn"),
    }
)
