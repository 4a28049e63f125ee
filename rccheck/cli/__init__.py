"""The command line. Each command is a module that defines ``run_command`` and is imported on first use."""

import atexit
import os
import signal
import sys
from importlib import import_module
from types import FrameType

lazy import typer

from rccheck import __version__
from rccheck.core.gc_control import configure_collector
lazy from rccheck.cli.help_format import PlainHelpCommand
lazy from rccheck.cli.streams import configure_streams, exit_with_error, print_diagnostic, write_output

_TERMINATION_SIGNALS = (signal.SIGINT, signal.SIGTERM)
COMMANDS = {
    "init": "Print a commented member file to start from.",
    "design": "Select the reinforcement that a member file gives as auto.",
    "diff": "Compare two JSON reports.",
    "methods": "List the methods, or show one's formula and evidence.",
    "curve": "Moment-curvature curves and N-M envelopes.",
    "sweep": "Shear strength against size, by every method.",
    "accuracy": "Compare the methods with test results.",
    "fit-steel": "Fit the Menegotto-Pinto curve to a tensile test.",
    "import": "Write member files from an ST-Bridge model or an export.",
    "schema": "Print the JSON Schema of a member file.",
}


def main() -> None:
    """Run the command line. An interruption exits with 130, and a failure of the system with 2."""
    try:
        # Handle SIGTERM like Ctrl-C, so that a cancelled CI job also cleans up. A background job ignores SIGINT.
        for number in _TERMINATION_SIGNALS:
            if signal.getsignal(number) is not signal.SIG_IGN:
                signal.signal(number, _raise_interrupt)
        configure_streams()
        _run_command(sys.argv[1:])
        return
    except BaseException as error:
        # Libraries convert KeyboardInterrupt to other exceptions, such as ImportError.
        if signal.getsignal(signal.SIGTERM) is _ignore_signal:
            print_diagnostic("rccheck: interrupted")
            raise SystemExit(130) from None
        if not isinstance(error, MemoryError | OSError | ImportError):
            raise
        cause = "out of memory" if isinstance(error, MemoryError) else str(error).strip().rpartition("\n")[2]
    finally:
        atexit.register(_ignore_termination_signals)
    # Report outside the `except` block, whose traceback keeps the run's memory allocated.
    exit_with_error(f"cannot continue: {cause}")


def _raise_interrupt(number: int, frame: FrameType | None) -> None:
    _ignore_termination_signals()  # A second Ctrl-C would interrupt the clean-up.
    raise KeyboardInterrupt


def _ignore_termination_signals() -> None:
    for number in _TERMINATION_SIGNALS:
        signal.signal(number, _ignore_signal)


def _ignore_signal(number: int, frame: FrameType | None) -> None:
    """Do nothing. With SIG_IGN, Python would print an error for a signal that is already pending."""


def _run_command(arguments: list[str]) -> None:
    """Run the command named by the first of ``arguments``, or ``check`` if that is not a command name."""
    if arguments == ["--version"]:
        write_output(f"rccheck {__version__}\n")
        return

    # The arrays are small, so BLAS threads only add overhead.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    configure_collector()

    name = arguments.pop(0) if arguments and arguments[0] in (*COMMANDS, "check") else None
    module = import_module(f"rccheck.cli.{(name or 'check').replace('-', '_').replace('import', 'import_model')}")
    command_list = "\n".join(f"  {command:<10} {summary}" for command, summary in COMMANDS.items())
    app = typer.Typer(add_completion=False, rich_markup_mode=None, pretty_exceptions_enable=False)
    app.command(
        cls=PlainHelpCommand,
        context_settings={"help_option_names": ["--help", "-h"]},
        epilog=None if name else f"\b\nOther commands, each with its own --help:\n{command_list}",
        no_args_is_help=name is None,
    )(module.run_command)
    app(arguments, prog_name=f"rccheck {name}" if name else "rccheck")
