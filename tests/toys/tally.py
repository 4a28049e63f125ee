"""A toy output format that lists each result's status and its number of calculation steps."""


def render_report(report, view):
    return "".join(
        f"{result.member} {result.check} {result.status} {len(result._steps)}\n" for result in report.results
    )
