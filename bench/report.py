"""What a measurement found, and how to print it as Markdown."""
from dataclasses import dataclass, field

Table = list[list[str]]  # the first row is the head


@dataclass
class Section:
    title: str
    targets: Table = field(default_factory=list)
    details: list[Table] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def target(self, measure: str, figures: str, result: str, target: str, met: bool) -> None:
        self.targets.append([measure, figures, result, target, "met" if met else "**missed**"])

    def at_most(self, measure: str, figures: str, value: float, limit: float, unit: str = "") -> None:
        self.target(measure, figures, f"{number(value)}{unit}", f"at most {limit:g}{unit}", value <= limit)

    def at_least(self, measure: str, figures: str, value: float, limit: float) -> None:
        self.target(measure, figures, number(value), f"at least {limit:g}", value >= limit)


def number(value: float) -> str:
    """Print with about three significant digits."""
    return f"{value:,.{0 if value >= 100 else 1 if value >= 10 else 2 if value >= 0.1 else 3}f}"


def ms(seconds: float) -> str:
    return number(seconds * 1e3)


def markdown_table(table: Table) -> str:
    head, *rows = ("| " + " | ".join(row) + " |" for row in table)
    return "\n".join([head, "|---" * len(table[0]) + "|", *rows])


def markdown(sections: list[Section]) -> str:
    targets = [row for section in sections for row in section.targets]
    blocks = [markdown_table([["Measure", "Figures", "Result", "Target", ""], *targets])]
    for section in sections:
        blocks += [f"### {section.title}", *map(markdown_table, section.details), *section.notes]
    return "\n\n".join(blocks)
