from rccheck.reports.terminal.diagnostics import truncate_long_list


def test_long_list_is_truncated_with_omitted_count():
    line = f"add --assume fc=24 (not checked: {', '.join(f'C{n}' for n in range(1, 101))})"
    assert truncate_long_list(line) == (
        "add --assume fc=24 (not checked: C1, C2, C3, C4, C5, C6, C7, C8, [91 more: -f json has all], C100)"
    )


def test_short_list_is_unchanged():
    assert truncate_long_list("expected one of beam, column, wall") == "expected one of beam, column, wall"
