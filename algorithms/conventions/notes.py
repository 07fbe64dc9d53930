"""The notes and the grades of many sources at once, as `Source.doubted` keeps those of one."""

from __future__ import annotations

import numpy as np

from ..source import Quality


class Notes:
    def __init__(self, count: int) -> None:
        self.quality: np.ndarray = np.full(count, Quality.GOOD.value)
        self._held: dict[str, np.ndarray] = {}

    def add(
        self,
        held: np.ndarray,
        note: str,
        at_best: Quality = Quality.GOOD,
        poor: np.ndarray | bool = False,
    ) -> None:
        """To the sources where it is `held`. Of those, the `poor` ones get the lowest grade."""
        self._held[note] = held | self._held.get(note, False)
        grade = np.where(poor, Quality.POOR.value, at_best.value)
        self.quality = np.where(held, np.minimum(self.quality, grade), self.quality)

    def of_groups(self, group: np.ndarray, counted: np.ndarray) -> Notes:
        """Each group has the grade that half of it reaches, and the notes of a third of those of
        its sources that are `counted`. Groups are numbered from 0."""
        sizes = np.bincount(group)
        whole = Notes(len(sizes))
        reached = [np.bincount(group, self.quality >= grade) >= sizes / 2 for grade in (1, 2)]
        whole.quality = np.sum(reached, axis=0)
        counted = counted | (whole.quality == Quality.POOR)[group]
        for note, held in self._held.items():
            whole._held[note] = np.bincount(group, held & counted) > np.bincount(group, counted) / 3
        return whole

    def columns(self) -> dict[str, np.ndarray]:
        """`quality` and `notes`, as texts."""
        sets = np.zeros(len(self.quality), np.int64)
        for bit, held in enumerate(self._held.values()):
            sets |= held.astype(np.int64) << bit
        kinds, which = np.unique(sets, return_inverse=True)
        texts = [
            "; ".join(note for bit, note in enumerate(self._held) if kind >> bit & 1) or None
            for kind in kinds.tolist()
        ]
        grades = np.array([grade.name.lower() for grade in Quality], object)
        return {"quality": grades[self.quality], "notes": np.array(texts, object)[which]}
