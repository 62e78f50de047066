"""Where the vertices of a picture go. A point is a complex number."""

from collections.abc import Iterator
from itertools import pairwise

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from doubletrace.analysis.trace import Walk, edge_of, steps
from doubletrace.graph.model import Graph
from doubletrace.graph.symmetry import generators

Points = NDArray[np.complex128]
Face = tuple[int, ...]


def layout(graph: Graph, walk: Walk) -> Points:
    """A Schlegel diagram for a polyhedron; otherwise the clearest of a few layouts."""
    if graph.m == 1:
        return _polygon(2)
    G = nx.Graph(graph.edges)
    planar, embedding = nx.check_planarity(G)
    if planar and graph.n > 3 and _is_3_connected(G):
        return _schlegel(graph, _faces(embedding))
    distances = nx.floyd_warshall_numpy(G, range(graph.n))
    starts = [_radial(G, walk)] if nx.is_tree(G) else [*_rings(graph), *_circles(graph, walk)]
    candidates = starts + [_stretched(points, distances) for points in starts]
    if planar and not nx.is_tree(G):
        candidates += [_flat(graph, embedding)]

    def merit(points: Points) -> float:
        crossed = crossings(graph, points)
        # A planar graph is drawn without crossings unless that leaves next to no room.
        return _room(graph, points) / (1 + crossed / graph.m) / (4 if planar and crossed else 1)

    candidates += [_relaxed(graph, points) for points in candidates]
    merits = np.array(list(map(merit, candidates)))
    return candidates[(merits >= 0.85 * merits.max()).argmax()]  # earlier ones are more regular


def offsets(graph: Graph, points: Points, places: Points) -> tuple[Points, NDArray[np.float64]]:
    """For each place and edge: the way to the place from the edge's nearest point, and how far
    along the edge that point is, from 0 to 1."""
    u, v = points[np.array(graph.edges).T]
    away = places[:, None] - u
    share = np.clip((away * (v - u).conj()).real / (abs(v - u) ** 2 + 1e-30), 0, 1)
    return away - share * (v - u), share


def _vertex_offsets(graph: Graph, points: Points) -> tuple[Points, NDArray[np.float64]]:
    """The offsets of the vertices. An edge's own ends count as very far from it."""
    ways, share = offsets(graph, points, points)
    ways[np.array(graph.edges).T, np.arange(graph.m)] = 1e9
    return ways, share


def clearance(graph: Graph, points: Points) -> float:
    """The least distance from a vertex to an edge that is not its own."""
    return float(abs(_vertex_offsets(graph, points)[0]).min())


def _room(graph: Graph, points: Points) -> float:
    """The tightest place as a share of the picture's size. An edge needs more length than
    a vertex needs clearance, as it carries a twist and two arrows."""
    u, v = points[np.array(graph.edges).T]
    tightest = min(clearance(graph, points), abs(u - v).min() / 1.7)
    return float(tightest / abs(points[:, None] - points).max())


def crossings(graph: Graph, points: Points) -> int:
    """The number of pairs of edges that cross."""
    u, v = points[np.array(graph.edges).T]
    sides = [((end[:, None] - u) * (v - u).conj()).imag for end in (u, v)]
    # The ends of one edge lie either side of another's line, by more than rounding error.
    parts = sides[0] * sides[1] < -1e-12 * abs(v - u).max() ** 4
    return int((parts & parts.T).sum()) // 2


def _is_3_connected(G: nx.Graph) -> bool:
    return all(nx.is_biconnected(nx.restricted_view(G, [v], [])) for v in G)


def _faces(embedding: nx.PlanarEmbedding) -> list[Face]:
    """Each face's vertices in order, largest face first."""
    seen: set[tuple[int, int]] = set()
    faces = [
        tuple(embedding.traverse_face(*dart, mark_half_edges=seen))
        for dart in sorted(embedding.edges)
        if dart not in seen
    ]
    return sorted(faces, key=len, reverse=True)


def _polygon(corners: int) -> Points:
    """A regular polygon that stands on a side."""
    return -1j * np.exp(2j * np.pi * (np.arange(corners) - 0.5) / corners)


def _schlegel(graph: Graph, faces: list[Face]) -> Points:
    """Tutte's drawing inside a largest face, with weights that keep the middle from crowding.

    Any positive weights give convex faces and no crossing. Each round tightens the edges that
    are long or lie by large faces, and the round with the most room wins. If letting the inner
    vertices drift from there makes much more room, that is worth the loss of regularity.
    """
    outer, inner = list(faces[0]), sorted(set(range(graph.n)) - set(faces[0]))
    u, v = np.array(graph.edges).T
    number = {edge: e for e, edge in enumerate(graph.edges)}
    borders = np.zeros((len(faces) - 1, graph.m))  # 1 along an edge, -1 against it
    for row, face in zip(borders, faces[1:], strict=True):
        for step in steps(face):
            row[number[edge_of(step)]] = 1 if step[0] < step[1] else -1
    sides = abs(borders)
    weights, rounds = np.ones(graph.m), []
    for _ in range(60):
        laplacian = np.zeros((graph.n, graph.n))
        laplacian[u, v] = laplacian[v, u] = -weights
        np.fill_diagonal(laplacian, -laplacian.sum(axis=1))
        points = np.zeros(graph.n, complex)
        points[outer] = _polygon(len(outer))
        points[inner] = np.linalg.solve(laplacian[inner][:, inner], -laplacian[inner] @ points)
        rounds.append(points)
        areas = abs(borders @ (points[u].conj() * points[v]).imag) / (sides.sum(axis=1) - 2)
        size = abs(points[u] - points[v]) * np.sqrt(areas @ sides / sides.sum(axis=0))
        weights *= (size / size.max() + 1e-6) ** 0.1
        weights /= weights.max()
    convex = max(rounds, key=lambda points: _room(graph, points))
    eased = _relaxed(graph, convex, pinned=faces[0])
    return eased if _room(graph, eased) > 1.35 * _room(graph, convex) else convex


def _flat(graph: Graph, embedding: nx.PlanarEmbedding) -> Points:
    """A drawing without crossings of any planar graph, ungainly until it is relaxed."""
    places = nx.combinatorial_embedding_to_pos(embedding)
    return np.array([complex(*places[v]) for v in range(graph.n)])


def _circles(graph: Graph, walk: Walk) -> Iterator[Points]:
    """The vertices round a circle: in their own order, in the walk's, and in random ones."""
    random = np.random.default_rng(0)
    shuffled = [random.permutation(graph.n) for _ in range(4 if graph.m < 100 else 0)]
    for order in [np.arange(graph.n), np.array(list(dict.fromkeys(walk))), *shuffled]:
        yield _polygon(graph.n)[np.argsort(order)]


def _rings(graph: Graph) -> list[Points]:
    """Two rings that an automorphism turns, as the Petersen graph is drawn, if one is found."""
    moves, half = np.array(generators(graph)), graph.n // 2
    if not len(moves) or graph.n % 2 or half < 3:
        return []
    random, turn, found = np.random.default_rng(0), np.arange(graph.n), []
    for _ in range(200):
        turn = turn[random.choice(moves)]
        cycles = nx.simple_cycles(nx.DiGraph(enumerate(turn.tolist())))
        outer, *rest = sorted(cycles)
        if len(outer) == half and len(rest) == 1:
            for shift in range(half):
                points = np.zeros(graph.n, complex)
                points[outer] = _polygon(half)
                points[rest[0]] = 0.7 * np.roll(_polygon(half), shift)
                found.append(points)
    u, v = np.array(graph.edges).T
    return sorted(found, key=lambda points: abs(points[u] - points[v]).sum())[:1]


def _radial(tree: nx.Graph, walk: Walk) -> Points:
    """Rings round the centre, with branches in the walk's order, so that no strands cross."""
    centre = min(nx.center(tree))
    depth = nx.shortest_path_length(tree, centre)
    start = walk.index(centre)
    entered, left, leaves = {}, {}, 0  # the number of leaves passed by then
    for u, v in pairwise(walk[start:] + walk[: start + 1]):
        if depth[v] > depth[u]:
            entered[v] = leaves
            leaves += tree.degree[v] == 1
        else:
            left[u] = leaves
    points = np.zeros(len(tree), complex)
    for v in entered:
        points[v] = -1j * depth[v] * np.exp(1j * np.pi * (entered[v] + left[v]) / leaves)
    return points


def _stretched(points: Points, distances: NDArray[np.float64]) -> Points:
    """Move the points until they are about as far apart as in the graph (stress majorisation).

    networkx has this as `kamada_kawai_layout`, which needs SciPy.
    """
    weights = (1 - np.eye(len(points))) / np.maximum(distances, 1) ** 2
    inverse = np.linalg.pinv(np.diag(weights.sum(axis=1)) - weights, hermitian=True)
    for _ in range(150):
        apart = points[:, None] - points
        points = inverse @ (weights * distances * apart / (abs(apart) + 1e-12)).sum(axis=1)
    return points


def _relaxed(graph: Graph, points: Points, pinned: Face = ()) -> Points:
    """Let edges shorten and push vertices away, in moves too small to add a crossing."""
    u, v = np.array(graph.edges).T
    points = points / abs(points[u] - points[v]).mean()
    for heat in np.linspace(0.2, 0.005, min(400, 3_000_000 // (graph.n * graph.m))):
        ways, share = _vertex_offsets(graph, points)
        distances = abs(ways) + 1e-9
        push = 0.1 * ways / distances**5
        force = push.sum(axis=1)
        np.add.at(force, u, points[v] - points[u] - (push * (1 - share)).sum(axis=0))
        np.add.at(force, v, points[u] - points[v] - (push * share).sum(axis=0))
        limit = distances.min(axis=1)
        np.minimum.at(limit, u, distances.min(axis=0))
        np.minimum.at(limit, v, distances.min(axis=0))
        limit[list(pinned)] = 0
        points = points + force * np.minimum(heat, 2 * heat * limit / (abs(force) + 1e-12))
    return points
