"""Lines that carry their data run on several threads."""

from cases import X, random_cases
from support import layer_of, line, on_map, rows, run

from plumbline.processing_provider import analysis


def test_results_do_not_depend_on_the_number_of_threads(monkeypatch):
    cases = random_cases(1, 7, 0.01, bodies=2, geology=0.02)
    lines = layer_of([line(on_map(X + 500j * i), 0, c.profile.values) for i, c in enumerate(cases)])

    def sources(cores):
        monkeypatch.setattr(analysis.os, "cpu_count", lambda: cores)
        found = rows(run("locate_sources", LINES=lines, FIELD_TYPE=1)["OUTPUT"])
        return [row | {"geometry": row["geometry"].asWkt()} for row in found]

    alone = sources(1)
    assert len(alone) >= len(cases)
    assert sources(4) == alone
