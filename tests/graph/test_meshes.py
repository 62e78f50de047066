import math

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from doubletrace.graph.solids import CUBE, skeleton
from graph_files import (
    CUBE_POINTS,
    CUBES,
    MESH_WRITERS,
    POLYGON_WRITERS,
    labelled_edges,
    obj,
    pairs,
    read,
    refusal,
    text,
    triangles,
)

CUBE_EDGES = tuple(skeleton(CUBE))
TRIANGLE = "v 0 0 0\nv 1 0 0\nv 0 1 0\n"


@pytest.mark.parametrize("name", POLYGON_WRITERS)
def test_polygons_stay_polygons(name):
    graph = read(CUBES[name], name)
    first = int(name.endswith("obj"))
    assert (graph.edges, graph.notes) == (CUBE_EDGES, ())
    assert graph.labels == tuple(str(v + first) for v in range(8))
    assert graph.mesh_numbers == tuple(range(1, 9))


@pytest.mark.parametrize("name", MESH_WRITERS)
def test_triangulated_faces_are_merged_only_on_request(name):
    data = MESH_WRITERS[name](CUBE_POINTS, triangles(CUBE))
    kept, merged = read(data, name), read(data, name, merge_coplanar=True)
    assert kept.m == 18 and "--merge-coplanar" in kept.notes[-1]
    assert nx.is_isomorphic(nx.Graph(merged.edges), nx.cubical_graph())
    assert "removed 6 edges" in merged.notes[-1]


@settings(max_examples=60)
@given(
    st.integers(3, 12),
    st.sampled_from(list(MESH_WRITERS)),
    st.sampled_from([1e-9, 1, 1e6]),
    st.integers(0, 999),
)
def test_a_prism_comes_back_however_it_is_placed_and_wound(k, name, scale, seed):
    random = np.random.default_rng(seed)
    angles = [2 * math.pi * i / k for i in range(k)]
    points = np.array([(math.cos(a), math.sin(a), z) for z in (0, 1) for a in angles])
    points = (points @ np.linalg.qr(random.normal(size=(3, 3)))[0] + random.normal(size=3)).round(6)
    walls = [(i, (i + 1) % k, k + (i + 1) % k, k + i) for i in range(k)]
    faces = triangles([tuple(range(k)), tuple(range(k, 2 * k)), *walls])
    faces = [face[:: random.choice([1, -1])] for face in faces]
    graph = read(MESH_WRITERS[name]((points * scale).tolist(), faces), merge_coplanar=True)
    assert nx.is_isomorphic(nx.Graph(graph.edges), nx.circular_ladder_graph(k))


def test_merging_removes_the_vertices_that_only_divide_a_face_or_a_side():
    a, b, c, d = CUBE[0]
    fan = [(a, b, 8), (b, c, 8), (c, d, 8), (d, a, 8)]
    graph = read(obj([*CUBE_POINTS, (0, 0.5, 0.5)], fan + CUBE[1:]), merge_coplanar=True)
    assert graph.edges == CUBE_EDGES and "1 flat vertex" in graph.notes[0]
    halves = [(0, 8, 2), (8, 1, 3, 2), (0, 4, 5, 1, 8), CUBE[1], *CUBE[3:]]
    assert read(obj([*CUBE_POINTS, (0, 0, 0.5)], halves), merge_coplanar=True).edges == CUBE_EDGES


def test_a_bent_face_is_not_merged():
    points = [(-0.05, -0.05, -0.05), *CUBE_POINTS[1:]]
    assert read(obj(points, triangles(CUBE)), merge_coplanar=True).m == 15


def test_unused_and_coincident_vertices_go_and_the_others_keep_their_numbers():
    points = [(9, 9, 9), *CUBE_POINTS, (1, 1, 1 + 1e-7)]
    faces = [[v + 1 for v in face] for face in CUBE]
    faces[-1] = [9 if v == 8 else v for v in faces[-1]]
    graph = read(obj(points, faces))
    assert (graph.edges, graph.mesh_numbers) == (CUBE_EDGES, tuple(range(2, 10)))
    assert graph.labels == tuple("23456789")
    assert "1 unused vertex" in graph.notes[0] and "1 coincident vertex" in graph.notes[1]


def test_an_open_surface_is_noted():
    assert "open" in read(obj(CUBE_POINTS, CUBE[:-1])).notes[0]


def test_obj_statements():
    graph = read(
        "mtllib a.mtl\no Part\n" + TRIANGLE + "vt 0 0\nvn 0 0 1\ns off\n"
        "f -3/1/1 2//1 \\\n -1/1 # a face\nv 0 0 1 1.0\nv 0 0 2\nl 1 -2 5\n"
    )
    assert labelled_edges(graph) == pairs(["12", "13", "23", "14", "45"])


def test_colours_and_edges_in_off_and_ply():
    rows = [(*p, 255, 0, 0) for p in CUBE_POINTS] + [(4, *face, 9, 9, 9) for face in CUBE]
    assert read(b"COFF\n# a cube\n8 6 12\n" + text(rows)).edges == CUBE_EDGES
    header = (
        b"ply\nformat ascii 1.0\ncomment wire\nelement vertex 8\nproperty uchar red\n"
        b"property float x\nproperty float y\nproperty float z\n"
        b"element edge 12\nproperty int vertex1\nproperty int vertex2\nend_header\n"
    )
    assert read(header + text([*((7, *p) for p in CUBE_POINTS), *CUBE_EDGES])).edges == CUBE_EDGES


@pytest.mark.parametrize(
    "data, place, cause",
    [
        (TRIANGLE + "f 0 1 2\n", ", line 4", "no vertex 0"),
        (TRIANGLE + "f 1 2 -4\n", ", line 4", "no vertex -4"),
        (TRIANGLE + "f 1 2\n", ", line 4", "cut short"),
        (TRIANGLE + "l 1 1\n", ", line 4", "loop"),
        (TRIANGLE + "v 0 nan 0\n", ", line 4", "finite"),
        (TRIANGLE + "curv 0 1 1 2\n", ", line 4", "not an OBJ statement"),
        (TRIANGLE, " has", "no faces"),
        (CUBES["m.off"] + b"3 0 1 2\n", ", line 2", "left over"),
        (CUBES["text.ply"] + b"3 0 1 2\n", ", line 24", "more data"),
        (CUBES["big.ply"][:-1], ", face 5", "cut short"),
    ],
    ids=range(10),
)
def test_refusals_name_the_place_and_the_cause(data, place, cause):
    message = refusal(data)
    assert message.startswith(f"file{place}") and cause in message
