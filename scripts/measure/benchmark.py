"""Race trendkit against its peers, and measure how it scales: python course.py benchmark

It rewrites the tables of the book's speed page. To redo only some, name them: races, growth,
large_jobs, lessons, builds, centuries, reading, in_the_page.
"""

import sys
from collections.abc import Iterator

import numpy as np

from scripts.measure.builds import builds
from scripts.measure.centuries import centuries
from scripts.measure.growth import growth
from scripts.measure.in_the_page import in_the_page
from scripts.measure.large_jobs import large_jobs
from scripts.measure.lesson_speed import lesson_speed
from scripts.measure.races import RACES
from scripts.measure.reading import reading
from scripts.measure.timing import save_table, seconds


def races() -> Iterator[list[str]]:
    yield ["Job", "Peer", "Peer (ms)", "trendkit (ms)", "Times faster"]
    for race in (make() for make in RACES):
        answer, ours = np.asarray(race.ours()), seconds(race.ours)
        for peer in race.peers:
            theirs = np.asarray(peer.run())
            allowed = peer.tolerance * np.nanmax(np.abs(theirs))
            np.testing.assert_allclose(
                answer[: len(theirs)], theirs, rtol=0, atol=allowed, err_msg=peer.name
            )
            taken = seconds(peer.run) / peer.share
            yield [
                race.job,
                peer.name,
                f"{1000 * taken:,.1f}",
                f"{1000 * ours:,.1f}",
                f"{taken / ours:.1f}",
            ]


if __name__ == "__main__":
    tables = {
        "races": races,
        "growth": growth,
        "large_jobs": large_jobs,
        "lessons": lesson_speed,
        "builds": builds,
        "centuries": centuries,
        "reading": reading,
        "in_the_page": in_the_page,
    }
    for name in sys.argv[1:] or tables:
        save_table(name, tables[name]())
