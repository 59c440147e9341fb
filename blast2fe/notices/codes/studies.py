"""Codes about sweeps, sampling and design searches."""

from blast2fe.notices.table import Code

CODES: dict[str, Code] = {
    "unresolved-counted-safe": Code(
        "unsafe",
        "Samples with no result count as safe, so the probability of failure may be too low.",
        'Read their reasons, and set reliability.unresolved = "unknown" unless each is known to be safe.',
    ),
    "few-failures": Code(
        "unsafe",
        "A rare-event estimate rests on fewer than ten independent failures.",
        "Raise reliability.samples.",
    ),
    "signed-results": Code(
        "unsafe",
        "A table of results has values below zero, which can never pass a positive limit.",
        "Give magnitudes.",
    ),
    "unresolved-samples": Code("approximate", "Samples with no result count as failed."),
    "no-failures": Code(
        "approximate", "No sample failed, so only an upper bound on the probability is known."
    ),
    "results-unmatched": Code(
        "approximate", "A table of results has none of the inputs, so it cannot be matched to the samples."
    ),
    "cases-without-result": Code("approximate", "Some cases of a sweep have a reason in place of a result."),
    "total-row-skipped": Code("approximate", "The last row of a table of cases is a total, and is left out."),
    "search-ends-early": Code(
        "approximate", "A design search reached the end of its range, or the method's, before the limit."
    ),
    "limit-met-lower": Code("note", "A lower value also meets the limit, but some between the two do not."),
    "one-failure-region": Code("note", "A rare-event method can miss a separate region of failure."),
    "plots-left-out": Code("note", "A sweep's report has only the first of its plots."),
}
