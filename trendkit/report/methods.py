"""How the finding was reached, for a methods section, and the references for it."""

import re

from trendkit.core.results import StepTest
from trendkit.report.scale import OUTLYING
from trendkit.report.season import Tested
from trendkit.report.summary import Summary
from trendkit.report.units import Estimate, counted, duration, p_equals
from trendkit.unknown_noise.prior import NAME

#: Each under the words that cite it.
REFERENCES = {
    "Bai and Perron 1998": "Bai, J. and Perron, P. (1998). Estimating and testing linear models "
    "with multiple structural changes. Econometrica 66(1), 47–78.",
    "Benjamini and Hochberg 1995": "Benjamini, Y. and Hochberg, Y. (1995). Controlling the false "
    "discovery rate: a practical and powerful approach to multiple testing. Journal of the Royal "
    "Statistical Society, Series B 57(1), 289–300.",
    "Hamed and Rao 1998": "Hamed, K. H. and Rao, A. R. (1998). A modified Mann-Kendall trend test "
    "for autocorrelated data. Journal of Hydrology 204, 182–196.",
    "Hirsch and Slack 1984": "Hirsch, R. M. and Slack, J. R. (1984). A nonparametric trend test "
    "for seasonal data with serial dependence. Water Resources Research 20(6), 727–732.",
    "Hirsch et al. 1982": "Hirsch, R. M., Slack, J. R. and Smith, R. A. (1982). Techniques of "
    "trend analysis for monthly water quality data. Water Resources Research 18(1), 107–121.",
    "Hoeting et al. 1999": "Hoeting, J. A., Madigan, D., Raftery, A. E. and Volinsky, C. T. "
    "(1999). Bayesian model averaging: a tutorial. Statistical Science 14(4), 382–417.",
    "Kendall 1975": "Kendall, M. G. (1975). Rank Correlation Methods. Griffin.",
    "Mann 1945": "Mann, H. B. (1945). Nonparametric tests against trend. Econometrica 13, 245–259.",
    "Muggeo 2003": "Muggeo, V. M. R. (2003). Estimating regression models with unknown "
    "break-points. Statistics in Medicine 22(19), 3055–3071.",
    "Pettitt 1979": "Pettitt, A. N. (1979). A non-parametric approach to the change-point problem. "
    "Applied Statistics 28(2), 126–135.",
    "Sen 1968": "Sen, P. K. (1968). Estimates of the regression coefficient based on Kendall's "
    "tau. Journal of the American Statistical Association 63(324), 1379–1389.",
    "van der Waerden 1952": "van der Waerden, B. L. (1952). Order tests for the two-sample problem "
    "and their power. Indagationes Mathematicae 14, 453–458.",
}
OUR_TEST = (
    "generalised least squares, allowing for serial correlation by averaging over short- and "
    "long-memory models of the noise (Bayesian model averaging; Hoeting et al. 1999)"
)
OUR_OWN = (
    f"This procedure is the trendkit package's own (with the prior of {NAME}): it is calibrated "
    "on simulated noise and climate models, and has not been peer reviewed."
)


def references(text: str) -> list[str]:
    return [reference for citation, reference in REFERENCES.items() if citation in text]


def methods(s: Summary, handling: list[str]) -> list[str]:
    """`handling` has a phrase for each thing that was averaged or left out."""
    tested = s.means.tested
    values = counted(len(tested.seen), "monthly mean" if tested.averaged else "value")
    sentences = [
        "; ".join([f"We analysed {values}", *handling]) + ".",
        _scale(s),
        f"We fitted the trend by {OUR_TEST}{_season(tested)}.",
        _search(s),
        OUR_OWN,
        _published(s),
        "The estimates describe this period only, and imply no cause.",
    ]
    return [sentence for sentence in sentences if sentence]


def _season(tested: Tested) -> str:
    if not tested.period:
        return ""
    count, cycle = tested.seasons.count, tested.cycle
    if tested.seen.axis.unit == "year" and abs(cycle - 1) < 0.02:
        name = {12: "calendar month", 4: "quarter"}.get(count, f"of {count} parts of the year")
    else:
        length = f" of {duration(cycle)}" if tested.seen.axis.dated else ""
        name = f"of {count} steps in a cycle{length}"
    return f", with a separate mean for each {name}"


def _scale(s: Summary) -> str:
    if s.scale == "log":
        why = "" if "scale" in s.asked else ", since the values vary in proportion to their level"
        zero = ", which assumes that the values have a true zero (unlike °C)"
        unknown = not s.units.of_values and "scale" not in s.asked
        return f"We took logarithms{why}, so changes are in per cent{zero * unknown}."
    far = (
        f"{s.outliers} of the {s.means.name or 'values'} lay over {OUTLYING} robust standard "
        "deviations from a running median"
    )
    if s.scale == "plain":
        return f"{far}, and may weigh heavily in the result." * bool(s.outliers)
    pulled = f"winsorised the {s.pulled_in} farthest"
    if s.shape.kind == "line":
        done = "tested the line by ranks (normal scores; van der Waerden 1952)"
        done += f", and {pulled} for the change points and the band" * bool(s.pulled_in)
    else:
        done = pulled if s.pulled_in else "found none to winsorise"
    return f"As {far}, we {done}." if s.outliers else f"To guard against outliers we {done}."


def _search(s: Summary) -> str:
    if s.shape.pvalue is None:
        return ""
    text = (
        "Bends and steps were each tested against the line at the 2.5% level, allowing for the "
        "search over dates (after Bai and Perron 1998; Muggeo 2003)."
    )
    if not s.means.name:
        return text
    on_means = s.shape.kind != "line" or s.scale == "robust"
    what = "The estimates are" if on_means else "That search, the band and the test below are"
    return f"{text} {what} from {s.means.handling}."


def _published(s: Summary) -> str:
    test = s.published
    if isinstance(test, StepTest):
        place = s.means.values.index.get_loc(test.time)
        return (
            "For comparison, Pettitt's test, which assumes independent values (Pettitt 1979), "
            f"puts a change point after {s.means.date(place)} ({p_equals(test.pvalue)})."
        )
    seasonal = test.method.startswith("Seasonal")
    how, cited = "assuming independent values", ["Hirsch et al. 1982"] * seasonal
    if correction := re.search("Hamed-Rao|Hirsch-Slack", test.method):
        how = "corrected for serial correlation"
        cited.append(correction[0].replace("-", " and ") + (" 1984" if seasonal else " 1998"))
    cited = cited if seasonal else ["Mann 1945", "Kendall 1975", *cited]
    where = "" if s.shape.kind == "line" else " over the last stretch"
    rate = s.units.rate(Estimate.of(test))
    disagree = s.shape.kind == "line" and (test.pvalue < 0.05) != (s.line.pvalue < 0.05)
    return (
        f"For comparison, the Theil-Sen slope{where} (Sen 1968) was "
        f"{rate.words(s.units.of_rate)}, and the {'seasonal ' * seasonal}Mann-Kendall test, {how} "
        f"({'; '.join(cited)}), gave {p_equals(test.pvalue)}."
    ) + " The tests disagree at the 5% level, so the evidence depends on the method." * disagree
