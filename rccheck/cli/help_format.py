"""The layout of ``--help``."""

from typing import Any, override

from typer.core import TyperArgument, TyperCommand


class PlainHelpCommand(TyperCommand):
    """A command that shows each argument by its metavar, without typer's braces and Python type."""

    @override
    def collect_usage_pieces(self, ctx: Any) -> list[str]:
        return ["[OPTIONS]", *(metavar for metavar, _ in self._list_arguments())]

    @override
    def format_options(self, ctx: Any, formatter: Any) -> None:
        options = (option for option in self.get_params(ctx) if not isinstance(option, TyperArgument))
        option_records = [record for option in options if (record := option.get_help_record(ctx))]
        for title, records in (("Arguments", self._list_arguments()), ("Options", option_records)):
            if records:
                with formatter.section(title):
                    formatter.write_dl(records)

    def _list_arguments(self) -> list[tuple[str, str]]:
        arguments = (parameter for parameter in self.params if isinstance(parameter, TyperArgument))
        return [(str(argument.metavar), str(argument.help)) for argument in arguments]
