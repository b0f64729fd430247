import itertools

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from sklearn import ensemble, exceptions, linear_model, neural_network, pipeline, preprocessing, svm, tree

import xsdd
from xsdd.sklearn import decision_function, predict, predict_proba

pytestmark = pytest.mark.filterwarnings("ignore::sklearn.exceptions.ConvergenceWarning")

RANDOM = np.random.default_rng(0)
X, POINTS = RANDOM.normal(size=(200, 3)), RANDOM.normal(size=(12, 3))
Y = X[:, 0] * X[:, 1] + X[:, 2] + RANDOM.normal(size=200) / 2
SMALL = {"n_estimators": 6, "max_depth": 3, "random_state": 0}
NET = {"hidden_layer_sizes": (5, 4), "max_iter": 30, "random_state": 0}


def regressors():
    yield tree.DecisionTreeRegressor(random_state=0)
    yield tree.ExtraTreeRegressor(max_leaf_nodes=20, random_state=0)
    yield ensemble.RandomForestRegressor(**SMALL)
    yield ensemble.ExtraTreesRegressor(**SMALL)
    yield ensemble.GradientBoostingRegressor(**SMALL)
    yield ensemble.GradientBoostingRegressor(**SMALL, loss="quantile", init="zero")
    yield ensemble.HistGradientBoostingRegressor(max_iter=5)
    yield ensemble.HistGradientBoostingRegressor(max_iter=5, loss="poisson")
    yield neural_network.MLPRegressor(**NET)
    yield neural_network.MLPRegressor(**NET, activation="identity")
    yield neural_network.MLPRegressor(**NET, loss="poisson")
    yield linear_model.Ridge()
    yield linear_model.LinearRegression(fit_intercept=False)
    yield pipeline.make_pipeline(preprocessing.StandardScaler(), neural_network.MLPRegressor(**NET))
    yield pipeline.make_pipeline(preprocessing.MinMaxScaler((2, 3), clip=True), "passthrough", linear_model.Lasso(0.01))


def classifiers():
    yield tree.DecisionTreeClassifier(max_depth=4, random_state=0)
    yield ensemble.RandomForestClassifier(n_estimators=2, random_state=0)  # whose votes often tie
    yield ensemble.ExtraTreesClassifier(**SMALL, class_weight="balanced")
    yield ensemble.GradientBoostingClassifier(**SMALL)
    yield ensemble.HistGradientBoostingClassifier(max_iter=5)
    yield neural_network.MLPClassifier(**NET)
    yield pipeline.make_pipeline(preprocessing.StandardScaler(with_mean=False), linear_model.LogisticRegression())


def name(estimator):
    return type(estimator).__name__


@pytest.mark.parametrize("estimator", list(regressors()), ids=name)
def test_a_regressor_agrees_with_predict(m, estimator):
    estimator.fit(X, np.abs(Y))
    assert m.ask(predict(estimator, point) for point in POINTS) == pytest.approx(estimator.predict(POINTS), rel=1e-9)


@pytest.mark.parametrize("classes", [["no", "yes"], [3, 5, 8]], ids=len)
@pytest.mark.parametrize("estimator", list(classifiers()), ids=name)
def test_a_classifier_agrees_with_predict(m, estimator, classes):
    estimator.fit(X, np.array(classes)[np.digitize(Y, [-0.3, 0.6][: len(classes) - 1])])
    for point, label, chances in zip(POINTS, estimator.predict(POINTS), estimator.predict_proba(POINTS), strict=True):
        own = predict(estimator, point)
        assert m.ask(c == own for c in estimator.classes_) == [c == label for c in classes]
        assert m.ask(predict_proba(estimator, point)) == pytest.approx(chances, rel=1e-8)


def test_scores_and_several_outputs(m):
    boosted = ensemble.GradientBoostingClassifier(**SMALL, loss="exponential").fit(X, Y > 0)
    assert m.expectation(decision_function(boosted, X[0])) == pytest.approx(boosted.decision_function(X[:1])[0])
    assert m.ask(predict_proba(boosted, X[0])) == pytest.approx(boosted.predict_proba(X[:1])[0])
    for estimator in (ensemble.RandomForestRegressor(**SMALL), neural_network.MLPRegressor(**NET)):
        estimator.fit(X, np.c_[Y, X[:, 0]])
        assert m.ask(predict(estimator, X[0])) == pytest.approx(estimator.predict(X[:1])[0])


def test_a_tree_rounds_its_inputs_as_predict_does(m):
    seconds = 1.7e9 + 128 * np.arange(0, 40, 5)[:, None]  # where float32 has steps of 128
    estimator = tree.DecisionTreeRegressor().fit(seconds, np.arange(8))
    points = (1.7e9 + 32 * np.arange(150))[:, None]
    assert m.ask(predict(estimator, point) for point in points) == estimator.predict(points).tolist()


def test_missing_values_in_training(m):
    holed = np.where(RANDOM.random(X.shape) < 0.3, np.nan, X)
    for estimator in (tree.DecisionTreeRegressor(random_state=0), ensemble.HistGradientBoostingRegressor(max_iter=5)):
        estimator.fit(holed, Y + 9 * np.isnan(holed[:, 0]))
        assert m.ask(predict(estimator, point) for point in POINTS) == pytest.approx(estimator.predict(POINTS))


@pytest.mark.parametrize("classes", [2, 3])
def test_a_forest_under_gaussian_inputs_agrees_with_predict_on_every_cell(m, classes):
    forest = ensemble.RandomForestClassifier(**SMALL).fit(X, np.digitize(Y, [-0.3, 0.6][: classes - 1]))
    middles, masses = [], []
    for feature in range(3):
        cuts = np.unique(np.concatenate([e.tree_.threshold[e.tree_.feature == feature] for e in forest.estimators_]))
        edges = np.r_[-40, cuts, 40]
        middles.append((edges[1:] + edges[:-1]) / 2)
        masses.append(np.diff(stats.norm.cdf(edges)))
    labels = forest.predict(list(itertools.product(*middles)))
    want = np.bincount(labels, np.prod(list(itertools.product(*masses)), axis=1))
    label = predict(forest, [m.normal(f"x{i}") for i in range(3)])
    assert m.ask(label == c for c in range(classes)) == pytest.approx(want, rel=1e-6)  # the cuts ignore float32


def test_a_network_under_uniform_inputs_agrees_with_predict_on_a_grid(m):
    net = neural_network.MLPRegressor(**NET).fit(X, Y)
    steps = (np.arange(1000) + 0.5) / 1000
    values = net.predict(np.c_[np.repeat(steps, 1000), np.tile(steps, 1000), np.full(10**6, 0.5)])
    y = predict(net, [m.uniform("a"), m.uniform("b"), 0.5])
    assert m.ask([y, y > np.median(values)]) == pytest.approx([values.mean(), 0.5], abs=1e-4)


def test_inputs_by_name_and_labels_that_agree(m, x):
    frame = pd.DataFrame({"dose": np.arange(10) / 8, "smokes": np.arange(10) % 2 == 0})
    estimator = tree.DecisionTreeClassifier().fit(frame, np.where((frame.dose > 0.3) & frame.smokes, "ill", "well"))
    label = predict(estimator, {"smokes": m.bernoulli("smokes", 0.5), "dose": x, "other": 0})
    threshold = estimator.tree_.threshold[estimator.tree_.feature == 0][0]
    assert m.probability(label == "ill") == pytest.approx((1 - threshold) / 2)
    assert m.probability(label != predict(estimator, frame.iloc[0])) == pytest.approx((1 - threshold) / 2)
    with pytest.raises(xsdd.ModelError, match="classes are"):
        m.probability(label == "sick")
    with pytest.raises(xsdd.ModelError, match="smokes"):
        predict(estimator, {"dose": x})


@pytest.mark.parametrize(
    ("estimator", "error", "message"),
    [
        (svm.SVR().fit(X, Y), TypeError, "SVR is not supported"),
        (tree.DecisionTreeRegressor(), exceptions.NotFittedError, "not fitted"),
        (tree.DecisionTreeRegressor().fit(X[:, :2], Y), xsdd.ModelError, "2 features"),
        (tree.DecisionTreeClassifier().fit(X, X > 0), xsdd.ModelError, "several outputs"),
        (ensemble.GradientBoostingRegressor(**SMALL, init=linear_model.Ridge()).fit(X, Y), xsdd.ModelError, "init"),
        (ensemble.HistGradientBoostingRegressor(categorical_features=[0]).fit(X > 0, Y), xsdd.ModelError, "categorical"),
        (pipeline.make_pipeline(preprocessing.Normalizer(), linear_model.Ridge()).fit(X, Y), TypeError, "Normalizer"),
    ],
    ids=name,
)
def test_what_cannot_be_followed_is_refused(estimator, error, message):
    with pytest.raises(error, match=message):
        predict(estimator, [0, 0, 0])


def test_a_smooth_activation_is_refused():
    with pytest.raises(xsdd.ModelError, match="tanh"):
        predict(neural_network.MLPRegressor(**NET, activation="tanh").fit(X, Y), [0, 0, 0])
