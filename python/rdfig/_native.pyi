from typing import final

__all__ = ["VERSION", "Drawing", "ask", "run"]

VERSION: str

def run(arguments: list[str]) -> int:
    """Runs the command line, and returns its exit code."""

def ask(arguments: list[str]) -> str:
    """The JSON that a command of the calculator prints."""

@final
class Drawing:
    """The figure `name` of a config's text, computed and laid out."""

    def __new__(cls, config: str, name: str) -> Drawing: ...
    @property
    def warnings(self) -> list[str]: ...
    def encode(self, format: str, dpi: int | None) -> bytes: ...
    def series(self) -> list[tuple[str, str, list[float], list[float]]]:
        """The panel, id, xs and ys of each."""

    def results(self) -> list[tuple[str, float]]: ...
