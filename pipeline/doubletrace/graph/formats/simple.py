"""Why a file's graph is not simple and undirected, in the same words for every format."""

DIRECTED = (
    "The graph is directed, and double traces are walks in an undirected graph. "
    "If the directions do not matter, save it as undirected."
)


def loop(v: object) -> str:
    return f"There is a loop at vertex {v}. The graph must be simple: remove it."


def parallel(u: object, v: object, first_line: int | None = None) -> str:
    also = f" (also on line {first_line})" if first_line else ""
    return (
        f"There are parallel edges between {u} and {v}{also}. The graph must be simple: "
        "keep one, or put a new vertex on each of the others."
    )
