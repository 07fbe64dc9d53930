"""Keeps track of which column serves which role, and words the questions to the user."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence

import numpy as np

from ...errors import PlumblineError
from .headings import plain_name
from .layout import Layout
from .plainest_names import plainest
from .sample import ENOUGH, Sample

NO_COLUMN = "none"
_OPTIONAL = ("line", "elevation", "sensor", "clearance", "order")
_MOST_LISTED = 60  # columns in a message
_MOST_CANDIDATES = 12  # columns whose values are looked at for one role


class Chooser:
    def __init__(self, layout: Layout, sample: Sample) -> None:
        self.layout, self.headings, self.sample = layout, layout.headings, sample
        self.taken: dict[str, int | None] = {}
        self.warnings: list[str] = []
        self.notes: list[str] = []

    def choose(self, role: str, choice: str) -> None:
        """Take the user's word: a name, or a number from 1."""
        if not (choice := choice.strip()):
            return
        names = self.layout.names
        exact = [i for i, name in enumerate(names) if name == choice]
        key = plain_name(choice)
        alike = [i for i, name in enumerate(names) if key and plain_name(name) == key]
        bare = [i for i, heading in enumerate(self.headings) if key and heading.key == key]
        if found := exact or alike or bare:
            self.taken[role] = self.single(role, found)
        elif choice.isdecimal() and len(choice) < 6 and 1 <= int(choice) <= len(names):
            self.taken[role] = int(choice) - 1
        elif choice.casefold() == NO_COLUMN and role in _OPTIONAL:
            self.taken[role] = None
        else:
            raise self.refusal(f"There is no column “{choice}”", role)

    def free(self) -> list[int]:
        taken = set(self.taken.values())
        return [column for column in range(len(self.headings)) if column not in taken]

    def named(self, kind: str, fits: Callable[[int], bool] = lambda _: True) -> list[int]:
        """The free columns with the surest names of that kind, among those that `fits` accepts."""
        ranks = {column: self.headings[column].rank(kind) for column in self.free()}
        ranked = sorted((rank, column) for column, rank in ranks.items() if rank is not None)
        ranked = [(rank, column) for rank, column in ranked[:_MOST_CANDIDATES] if fits(column)]
        return [column for rank, column in ranked if rank == ranked[0][0]]

    def single(self, role: str, found: Sequence[int], alike_within: float | None = None) -> int:
        """The one column of `found`. Those that differ by under `alike_within` are no choice."""
        if len(found) == 1 or (alike_within is not None and self._alike(found, alike_within)):
            return found[0]
        if len(plain := self.plainest(role, found)) != 1:
            raise self.refusal(f"The columns {self.listed(found)} could each be the {role}", role)
        return self.prefer(role, plain[0], found)

    def plainest(self, role: str, columns: Sequence[int]) -> list[int]:
        return plainest(role, {column: self.headings[column].name for column in columns})

    def prefer(self, role: str, column: int, found: Sequence[int]) -> int:
        """`column`, with a warning that names the others of `found`."""
        if others := [other for other in found if other != column]:
            self.warnings.append(
                f"{self.quoted(column)} is taken as the {role}, and not {self.listed(others)}. "
                f"If that is wrong, set {role.upper()}_FIELD."
            )
        return column

    def quoted(self, column: int) -> str:
        return f"“{self.layout.title(column)[:40]}”"

    def listed(self, columns: Sequence[int]) -> str:
        return " and ".join(map(self.quoted, columns[:6]))

    def refusal(self, cause: str, *roles: str) -> PlumblineError:
        listed = ", ".join(
            f"{column + 1} {heading.name[:40] or self._example(column)}".strip()
            for column, heading in enumerate(self.headings[:_MOST_LISTED])
        )
        parameters = " and ".join(f"{role.upper()}_FIELD" for role in roles)
        cells = (
            text for column in self.free()[:_MOST_LISTED] for text in self.sample.texts(column)[-1:]
        )
        if any(re.fullmatch(r"[-\d]+\.\d+\.[-\d.]{5,}", cell[:200]) for cell in cells):
            cause += ". Some of its numbers run into each other: set WIDTHS"
        none = f", or to {NO_COLUMN}" * (roles[0] in _OPTIONAL)
        return PlumblineError(
            f"{cause}. Set {parameters} to a column's name or number{none}: {listed}."
        )

    def _example(self, column: int) -> str:
        return "".join(f"({text[:20]}…)" for text in self.sample.texts(column)[:1])

    def _alike(self, columns: Sequence[int], within: float) -> bool:
        table = self.sample.together(*columns)
        return table.shape[1] >= ENOUGH and np.quantile(np.ptp(table, axis=0), 0.9) <= within
