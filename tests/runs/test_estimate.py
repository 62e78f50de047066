import pytest

from doubletrace.graph.sources import read_graphs
from doubletrace.job.model import Job
from doubletrace.job.rules import Rules
from doubletrace.prefixes.estimate import estimates, sample
from live import expected


def job(name):
    return Job.of(read_graphs(name)[0], Rules())


@pytest.mark.parametrize("name", ["prism:9", "prism:12", "dodecahedron", "antiprism:4"])
def test_sampling_alone_is_within_a_factor_of_three(name):
    found = sample(job(name), traces=True, seconds=0)
    assert 1 / 3 < found.classes / expected(name)[0] < 3
    assert 1 < found.bytes / found.classes < 9


@pytest.mark.parametrize("name", ["prism:9", "prism:11", "dodecahedron"])
def test_what_the_user_is_told(name):
    (found,) = estimates([job(name)], True, None).values()
    assert found.measured and 1 / 3 < found.classes / expected(name)[0] < 3


@pytest.mark.parametrize("name", ["prism:13", "antiprism:5"])
def test_the_subtrees_that_are_timed_stand_for_the_whole_search(name, monkeypatch):
    def traces_as_seconds(search, prefix):
        search.start(prefix)
        search.advance(1 << 62, 1 << 62)
        return search.untaken

    monkeypatch.setattr("doubletrace.prefixes.estimate._seconds_below", traces_as_seconds)
    assert 1 / 3 < sample(job(name), False, 0).cpu_seconds / expected(name)[0] < 3


def test_a_limit_and_a_vast_graph():
    jobs = [job("prism:12"), job("antiprism:128")]
    assert [found.classes for found in estimates(jobs, True, 10).values()] == [10, 10]
    assert estimates(jobs[1:], False, None)[jobs[1].name].cpu_seconds > 1e30
